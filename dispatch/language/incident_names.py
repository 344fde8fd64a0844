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


def name_key(name: str) -> str:
    return "".join(name_words(name))


def is_near(one: str, other: str) -> bool:
    """One is the other cut short or mistyped. Names with different numbers in them never are."""
    short, long = sorted(
        (name_words(one), name_words(other)), key=lambda words: len("".join(words))
    )
    ours, theirs = "".join(short), "".join(long)
    if ours == theirs or re.findall(r"\d+", ours) != re.findall(r"\d+", theirs):
        return False
    is_cut_short = (
        len(ours) > 2 and len(short) <= len(long) and all(map(str.startswith, long, short))
    )
    return is_cut_short or fuzz.ratio(ours, theirs) >= NEAR * 100
