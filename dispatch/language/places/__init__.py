"""Places as people write them: legal descriptions, and coordinates. Nothing is ever guessed."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dispatch.language.places.coordinates import Point, read_point
from dispatch.language.places.legals import Legal, first_township, read_legals
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip

__all__ = ["Legal", "Place", "Point", "read_place"]

LONGEST = 500


@dataclass(frozen=True)
class Place:
    point: Point | None = None
    legals: tuple[Legal, ...] = ()

    def __str__(self) -> str:
        return "; ".join(map(str, filter(None, (self.point and self.point.ddm, *self.legals))))

    def as_json(self) -> dict[str, Any]:
        keys = ("township", "range", "sections")
        legals = [{key: getattr(one, key) for key in keys} for one in self.legals]
        fields: dict[str, Any] = {"legals": legals} if legals else {}
        if self.point:
            formats = ("tfr", "dd", "ddm", "dms", "map")
            fields |= vars(self.point) | {name: getattr(self.point, name) for name in formats}
        return fields


def read_place(text: str) -> Place:
    """Raises Refusal with the cause."""
    if len(text) > LONGEST:
        raise Refusal(f"A place is at most {LONGEST} characters. Shorten it.")
    plain = " ".join(re.sub("[−–—‑]", "-", text).upper().split())
    plain = re.sub(r"^(LEGAL|COORD(INATE)?S?|GPS|LAT ?/ ?LONG?)\b ?[:=]? ?", "", plain)
    if both := _both(plain):
        return both
    if legals := read_legals(plain):
        return Place(legals=legals)
    if point := read_point(plain):
        return Place(point)
    raise Refusal(
        f"“{clip(text, 60)}” is not a legal or coordinates. "
        "Write it like T5N R71W Sec 36, or 40 21.25, -105 27.50"
    )


def _both(plain: str) -> Place | None:
    """Coordinates with a legal, in either order."""
    township = first_township(plain)
    if township is None or not re.search(r"\d\.\d\d|°", plain):
        return None
    for cut in (township, *(gap.start() for gap in re.finditer(" ", plain))):
        before, after = plain[:cut].strip(" ,;/("), plain[cut:].strip(" ,;/()")
        point, legal = (before, after) if cut <= township else (after, before)
        with suppress(Refusal):
            if (
                (legals := read_legals(legal))
                and legals[0].sections
                and (found := read_point(point))
            ):
                return Place(found, legals)
    return None
