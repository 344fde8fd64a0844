"""Saying no: the cause, and the nearest thing that works."""

import re
from collections.abc import Iterable

from rapidfuzz import fuzz, process

from dispatch.language.words import clip, fold, series


class Refusal(Exception):
    """A command that changes nothing. `field` names the part of a form at fault, if any."""

    def __init__(self, text: str, *, field: str = "") -> None:
        super().__init__(text)
        self.text = text
        self.field = field


def nearest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `typed` is most likely a slip for."""
    return next(iter(near_matches(typed, known, cutoff, most=1)), None)


def near_matches(typed: str, known: Iterable[str], cutoff: float, most: int = 3) -> list[str]:
    """The nearest first. Only those about as near as the nearest are given."""
    spellings = {fold(word): word for word in known}
    close = process.extract(
        fold(typed)[:80], list(spellings), scorer=fuzz.ratio, limit=most, score_cutoff=cutoff * 100
    )
    return [spellings[word] for word, score, _ in close if score >= close[0][1] - 5]


def unknown(what: str, typed: str, known: Iterable[str], *, field: str = "") -> Refusal:
    choices = list(known)
    guess = nearest(typed, choices)
    if guess:
        remedy = f"Did you mean {guess}?"
    elif choices:
        remedy = f"Use {series(choices, 'or', most=15)}."
    else:
        remedy = "The plan has none."
    return Refusal(f"There is no {what} “{clip(typed, 60)}”. {remedy}", field=field)


def choose(what: str, typed: str, known: Iterable[str], *, field: str = "") -> str:
    """The known spelling of `typed`, whatever its case, spaces and hyphens."""
    choices = list(known)
    wanted = fold(typed)
    for choice in choices:
        if fold(choice) == wanted:
            return choice
    raise unknown(what, typed, choices, field=field)


def whole_number(text: str, most: int, field: str = "") -> int:
    if not re.fullmatch("[0-9]{1,9}", text) or int(text) > most:
        raise Refusal(
            f"“{clip(text, 20)}” will not do. Give a number from 0 to {most:,}.", field=field
        )
    return int(text)
