"""Saying no: the cause, and the nearest thing that works."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from dispatch.language.words import clip, fold, series


class Refusal(Exception):
    """A command that changes nothing. `field` names the part of a form at fault, if any."""

    def __init__(self, text: str, *, field: str = "") -> None:
        super().__init__(text)
        self.text = text
        self.field = field


def nearest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `typed` is most likely a slip for."""
    spellings = {fold(word): word for word in known}
    close = get_close_matches(fold(typed)[:80], spellings, n=1, cutoff=cutoff)
    return spellings[close[0]] if close else None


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
