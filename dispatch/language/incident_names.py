"""When two spellings are one incident's name, and when they only might be."""

import re
from functools import lru_cache

from rapidfuzz import fuzz

NEAR = 0.86
"""Between “Bear Creek” against “Cedar Creek” (0.84) and “Cedar Crk” (0.89)."""


@lru_cache(maxsize=4096)
def name_words(name: str) -> tuple[str, ...]:
    """Without case, punctuation, a leading “the” or a trailing “fire”."""
    words = re.findall(r"[^\W_]+", re.sub("['’]", "", name.casefold()))
    if words[1:] and words[0] == "the":
        del words[0]
    if words[1:] and words[-1] == "fire":
        del words[-1]
    return tuple(words)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    return "".join(name_words(name))


@lru_cache(maxsize=4096)
def _numbers_in(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", name_key(name)))


def is_near(one: str, other: str) -> bool:
    """One is the other cut short or mistyped. Names with different numbers in them never are."""
    if _numbers_in(one) != _numbers_in(other) or name_key(one) == name_key(other):
        return False
    ours, theirs = sorted((one, other), key=lambda name: len(name_key(name)))
    short, long = name_words(ours), name_words(theirs)
    is_cut_short = (
        len(name_key(ours)) > 2
        and len(short) <= len(long)
        and all(map(str.startswith, long, short))
    )
    return is_cut_short or fuzz.ratio(name_key(ours), name_key(theirs)) >= NEAR * 100
