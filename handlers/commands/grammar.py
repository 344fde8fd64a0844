"""The verbs. One entry serves the reader, the help and the command reference."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content

Meaning = Command | Content
"""A command for the rules, or an answer that needs none."""
Read = Callable[[Any], Meaning]
"""It is given a `Line`."""


@dataclass(frozen=True)
class Verb:
    name: str
    topic: str
    usage: str
    about: str
    example: str
    read: Read
    options: tuple[str, ...]
    free_text: tuple[str, ...]
    """The options whose values may hold any words, and "" if the plain words may."""
    also: tuple[str, ...]
    """Other words that begin it."""
    follows: tuple[str, ...]
    """Words that give it away after its subject, as in “E-411 released”."""
    section: str
    """The part of the plan that turns it on."""
    for_dispatch: bool
    remarks: bool
    """Words after a comma or “because” go in the log."""
    is_guessed: bool
    """It is tried on words that have no verb."""


VERBS: dict[str, Verb] = {}


def listed(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))


def verb(
    usage: str,
    about: str,
    *,
    topic: str,
    example: str = "",
    options: tuple[str, ...] = (),
    free_text: tuple[str, ...] = (),
    also: str = "",
    follows: str = "",
    section: str = "",
    for_dispatch: bool = False,
    remarks: bool = False,
    is_guessed: bool = False,
) -> Callable[[Read], Read]:
    """Enter a verb, which is the first word of `usage`. Lists of words are split at commas."""

    def enter(read: Read) -> Read:
        name = usage.split()[0]
        assert name not in VERBS
        VERBS[name] = Verb(
            name,
            topic,
            usage,
            about,
            example or usage,
            read,
            (*options, "center"),
            free_text,
            listed(also),
            listed(follows),
            section,
            for_dispatch,
            remarks,
            is_guessed,
        )
        return read

    return enter
