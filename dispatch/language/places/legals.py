"""Legal descriptions: township, range and sections."""

import re
from dataclasses import dataclass

from dispatch.language.refusal import Refusal
from dispatch.language.words import clip

LAST_SECTION, LAST_TOWNSHIP = 36, 170
_NUMBER = r"([0-9]{1,3}(?:\.5| 1/2| ?½)?)"
_TOWNSHIP = re.compile(
    rf"(?:(?<![A-Z])(T(?:OWNSHIP|OWN|WP|WN)?)[.:]? ?|(?<![\w.]))"
    rf"{_NUMBER} ?(NORTH|SOUTH|N|S)[ ,./-]*"
    rf"(R(?:ANGE|NG|GE)?[.:]? ?)?{_NUMBER} ?(EAST|WEST|E|W)"
)
_MERIDIANS = (
    "WILLAMETTE|MOUNT DIABLO|MT\\.? DIABLO|SAN BERNARDINO|HUMBOLDT|BOISE|SALT LAKE|UINTAH?|UTE"
    "|GILA (?:AND|&) SALT RIVER|NEW MEXICO|MONTANA|BLACK HILLS|WIND "
    "RIVER|FAIRBANKS|SEWARD|SIXTH|FIFTH"
    "|[1-6](?:ST|ND|RD|TH)"
)
_PARTS = re.compile(
    rf"(?P<meridian>(?:{_MERIDIANS})(?: PRINCIPAL)?(?: MERIDIAN| ?P\.?M\b)?"
    r"|(?:M\.?D|S\.?B|W|B|H)\.?(?:B\.?&)?M\b)"
    r"|(?P<aliquot>(?:[NS][EW](?: ?(?:1/4|/4|¼)|4(?![0-9]))?"
    r"|[NSEW] ?(?:1/2|/2|½)|[NEW]2(?![0-9]))+(?![A-Z]))"
    r"|(?P<fraction>1/[24](?![0-9/]))"
    r"|(?P<word>(?:SECTIONS?|SECS?|SECT|S)(?![A-Z]))"
    r"|(?P<first>[0-9]{1,3})(?: ?(?:-|THRU|THROUGH|TO) ?(?P<last>[0-9]{1,3}))?(?![0-9]|\.[0-9])"
    r"|(?:AND|OF|THE|IN)\b|[ ,.;:&#()/-]"
)


@dataclass(frozen=True)
class Legal:
    township: str
    """Such as `5N`; a half is `35.5N`."""
    range: str
    sections: tuple[int, ...] = ()
    aliquot: str = ""

    def __str__(self) -> str:
        sections = f" Sec {', '.join(map(str, self.sections))}" if self.sections else ""
        return f"T{self.township} R{self.range}{sections} {self.aliquot}".strip()


def signed(line: str) -> float:
    """A township or range on a number line, with south and west below zero."""
    return float(line[:-1]) * (-1 if line[-1] in "SW" else 1)


def read_legals(text: str) -> tuple[Legal, ...]:
    """Empty if the text, in capitals, has no township and range. Raises Refusal if it is
    a bad one.
    """
    found = list(_TOWNSHIP.finditer(text))
    if not found:
        return ()
    edges = [0, *(edge for one in found for edge in one.span()), len(text)]
    lead, *rest = (text[edges[n] : edges[n + 1]] for n in range(0, len(edges), 2))
    is_bare = not (found[0][1] or found[0][4])
    if is_bare and (lead.strip() or not re.search("[0-9]", rest[0])):
        return ()  # `40.5N 105.5W` is coordinates.
    if _has_section(lead):
        if _has_section(rest[-1]):
            raise Refusal(
                "It has sections both before and after the township. Put them on one side."
            )
        around = [lead, *rest[:-1]]
    else:
        around = [f"{lead} {rest[0]}", *rest[1:]]
    return tuple(
        Legal(_line("township", one[2], one[3]), _line("range", one[5], one[6]), *_sections(words))
        for one, words in zip(found, around, strict=True)
    )


def _has_section(text: str) -> bool:
    return any(part["first"] for part in _PARTS.finditer(re.sub(r"\bS2\b", "", text)))


def first_township(text: str) -> int | None:
    """Where the first one begins that is marked with its T."""
    return next((one.start() for one in _TOWNSHIP.finditer(text) if one[1]), None)


def _line(what: str, number: str, direction: str) -> str:
    value = float(re.sub(" 1/2| ?½", ".5", number))
    if not 1 <= value <= LAST_TOWNSHIP:
        raise Refusal(f"There is no {what} {number}. They run from 1 to about {LAST_TOWNSHIP}.")
    return f"{value:g}{direction[0]}"


def _sections(text: str) -> tuple[tuple[int, ...], str]:
    sections: list[int] = []
    aliquots, position, promised = list[str](), 0, False
    if re.search(r"[0-9]", re.sub(r"\bS2\b|[NS][EW]4|[NEW]2|1?/[24]", "", text)):
        text = re.sub(
            r"\bS2(?![0-9])(?! ?(?:,|-|AND) ?S?[0-9])", "S½", text
        )  # Alone, it is section 2.
    while position < len(text):
        part = _PARTS.match(text, position)
        if part is None:
            raise Refusal(
                f"“{clip(text[position:].strip(), 30)}” is not part of a legal. Leave it out."
            )
        position, promised = part.end(), promised or bool(part["word"])
        if part["aliquot"]:
            halves = re.sub("(?<=[NSEW]) ?(1/2|/2|½|2)", "½", part["aliquot"])
            is_apart = aliquots and re.search(r"(,|&|AND) ?$", text[: part.start()])
            aliquots.append(", " * bool(is_apart) + re.sub(" ?(1/4|/4|¼|4)", "", halves))
        elif part["fraction"]:
            raise Refusal(
                f"It does not say which {part[0]}. Write it like Sec 12 NE, or Sec 12 S2."
            )
        elif part["first"]:
            first, last = int(part["first"]), int(part["last"] or part["first"])
            if not 1 <= first <= last <= LAST_SECTION:
                raise Refusal(f"There is no section {part[0]}. They run from 1 to {LAST_SECTION}.")
            sections += range(first, last + 1)
    if promised and not sections:
        raise Refusal("The section has no number. Add it.")
    if aliquots and not sections:
        raise Refusal("It has a part of a section, but no section. Add its number, like Sec 22.")
    if aliquots and len(sections) > 1:
        raise Refusal(
            "It is not clear which section the quarters are of. Give one section with them."
        )
    return tuple(dict.fromkeys(sections)), "".join(aliquots)
