"""Lists of call signs as people write them."""

import re
from collections.abc import Callable

from dispatch.language.words import fold

MOST_IN_RUN = 30
_NOISE = re.compile(r"(?i)\beffective \d{4}\b|\ben ?route\b|\([^()]*\)")
_RUN = re.compile(r"(?i)\b([a-z][a-z ]*?)s? (\d{1,4}) (?:thru|through) (\d{1,4})\b")


def split_call_signs(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """A call sign runs up to a word with a digit. `copter 510, 512` carries its prefix over."""
    signs: list[str] = []
    for chunk in re.split(r"(?i)[,;&]|\. | and ", _RUN.sub(_spelled_out, _NOISE.sub(" ", text))):
        words = chunk.strip(". ").split()
        while words:
            known = (n for n in range(min(len(words), 5), 0, -1) if is_known(" ".join(words[:n])))
            numbered = (n for n, word in enumerate(words, 1) if re.search(r"\d", word))
            length = next(known, 0) or next(numbered, len(words))
            sign, words = " ".join(words[:length]), words[length:]
            prefix = signs[-1].rpartition(" ")[0] if signs else ""
            carries = prefix and sign[0].isdigit() and not is_known(sign)
            signs.append(f"{prefix} {sign}" if carries else sign)
    return list(dict.fromkeys(signs))


def is_same_resource(typed: str, call_sign: str, kind: str) -> bool:
    """`Engine 631` is the engine `E-631`, and `WT-3` is the water tender `Water Tender 3`."""
    ours, theirs = (re.fullmatch(r"(\D+)(\d.*)", fold(one)) for one in (typed, call_sign))
    initials = "".join(word[0] for word in kind.lower().split())
    names = (fold(kind), fold(kind)[:3], initials)
    return bool(
        ours and theirs and ours[2] == theirs[2] and ours[1] in names and theirs[1] in names
    )


def _spelled_out(run: re.Match[str]) -> str:
    numbers = range(int(run[2]), int(run[3]) + 1)
    return (
        ", ".join(f"{run[1]} {n}" for n in numbers) if 0 < len(numbers) <= MOST_IN_RUN else run[0]
    )
