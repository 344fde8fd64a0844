"""A slash command's text, taken apart: a verb, plain words, and `name: value` options.

There are no flags and no required quotes, since neither survives a phone's keyboard.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content
from dispatch.language.refusal import Refusal, nearest
from dispatch.language.words import clip, series

Meaning = Command | Content
"""A command for the rules, or an answer that needs none."""
ORDER = r"#? ?([0-9]{1,9})"
BECAUSE = r"(?: because:? (.{1,300}))?"
_OPTION = re.compile(r"[\"“][^\"“”]*[\"”]|(?<![^\s,;])([A-Za-z]+) ?:(?!//)")


@dataclass(frozen=True)
class Verb:
    name: str
    topic: str
    usage: str
    about: str
    example: str
    options: tuple[str, ...]
    free_text: tuple[str, ...]
    """The options whose values may hold any words, and "" if the plain words may."""
    read: Callable[["Line"], Meaning]


@dataclass(frozen=True)
class Line:
    verb: Verb
    words: str
    options: Mapping[str, str]
    mentions: tuple[str, ...]

    def option(self, name: str) -> str:
        return self.options.get(name, "")

    def match(self, pattern: str, cause: str) -> tuple[str, ...]:
        """The groups of `pattern` in the plain words, or a refusal that gives `cause`."""
        found = re.fullmatch(pattern, self.words, re.IGNORECASE)
        if not found:
            raise self.refusal(cause)
        return tuple(unquote(group or "") for group in found.groups())

    def given(self, names: tuple[str, ...]) -> dict[str, str]:
        return {name: self.options[name] for name in names if name in self.options}

    def call_sign(self) -> str:
        return self.match("(.+)", "That needs a call sign.")[0]

    def order_number(self) -> int:
        return int(self.match(ORDER, "That needs one order's number, like 12 or #12.")[0])

    def nothing_more(self) -> None:
        self.match("", f"{self.verb.name} takes nothing after it.")

    def refusal(self, cause: str) -> Refusal:
        return Refusal(f"{cause} Try /dispatch {self.verb.example}")


VERBS: dict[str, Verb] = {}


def verb(
    usage: str,
    about: str,
    *,
    topic: str,
    example: str = "",
    options: tuple[str, ...] = (),
    free_text: tuple[str, ...] = (),
) -> Callable[[Callable[[Line], Meaning]], Callable[[Line], Meaning]]:
    """Enter a verb, which is the first word of `usage`, in the grammar and in the help."""

    def enter(read: Callable[[Line], Meaning]) -> Callable[[Line], Meaning]:
        name = usage.split()[0]
        assert name not in VERBS
        known = (*options, "center")
        VERBS[name] = Verb(name, topic, usage, about, example or usage, known, free_text, read)
        return read

    return enter


def split(verb: Verb, text: str, mentions: tuple[str, ...]) -> Line:
    parts: dict[str, str] = {}
    current, start = "", 0
    for match in _OPTION.finditer(text):
        name = (match[1] or "").lower()
        if name in verb.options:
            if name in parts or name == current:
                raise Refusal(f"{name}: is given twice. Give it once, or put the text in quotes.")
            parts[current] = text[start : match.start()]
            current, start = name, match.end()
        elif name and (current not in verb.free_text or nearest(name, verb.options, 0.8)):
            raise _no_such_option(verb, name)
    parts[current] = text[start:]
    words = parts.pop("").strip(" ,;")
    options = {name: unquote(value.strip(" ,;")) for name, value in parts.items()}
    if empty := [name for name, value in options.items() if not value]:
        raise Refusal(f"{empty[0]}: has nothing after it. Give it a value, or leave it out.")
    return Line(verb, words, options, mentions)


def unquote(text: str) -> str:
    return re.sub(r"^[\"“]([^\"“”]*)[\"”]$", r"\1", text.strip()).strip()


def _no_such_option(verb: Verb, name: str) -> Refusal:
    guess = nearest(name, verb.options)
    remedy = (
        f"Did you mean {guess}:?" if guess else f"It takes {series(f'{o}:' for o in verb.options)}"
    )
    return Refusal(
        f"{verb.name} has no option “{clip(name, 40)}:”. {remedy} "
        "If it is part of your text, put the text in quotes."
    )
