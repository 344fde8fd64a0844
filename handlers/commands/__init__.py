"""Typed words to commands. Each module of verbs enters its own, and none knows of Slack."""

from dataclasses import dataclass

from dispatch.language.refusal import Refusal, nearest
from dispatch.language.words import clip
from handlers.commands import (
    aircraft,
    assignments,
    center,
    crews,
    help,
    orders,
    readiness,
    resources,
    rotations,
    smoke,
)
from handlers.commands.line import VERBS, Meaning, split

__all__ = [
    "VERBS",
    "Parsed",
    "aircraft",
    "assignments",
    "center",
    "crews",
    "help",
    "orders",
    "parse",
    "readiness",
    "resources",
    "rotations",
    "smoke",
]

LONGEST = 2500


@dataclass(frozen=True)
class Parsed:
    meaning: Meaning
    center: str


def parse(slash: str, text: str, mentions: tuple[str, ...] = ()) -> Parsed:
    """`/dispatch VERB …`, or `/VERB …` for a verb with a command of its own. Raises Refusal."""
    if len(text) > LONGEST:
        raise Refusal(f"A command is at most {LONGEST:,} characters. Shorten it.")
    if slash.removeprefix("/") in VERBS:
        text = f"{slash[1:]} {text}"
    word, _, rest = (text or "help").partition(" ")
    verb = VERBS.get(word.lower())
    if verb is None:
        guess = nearest(word, VERBS)
        remedy = f"Did you mean /dispatch {clip(f'{guess} {rest}'.strip(), 200)}" if guess else ""
        raise Refusal(
            f"“{clip(word, 40)}” is not a command. {remedy or '/dispatch help lists them.'}"
        )
    line = split(verb, rest, mentions)
    return Parsed(verb.read(line), line.option("center"))
