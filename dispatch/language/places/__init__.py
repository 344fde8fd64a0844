"""Places as people write them: legal descriptions, and coordinates. Nothing is ever guessed."""

import re
from dataclasses import dataclass
from typing import Any

from dispatch.language.places.coordinates import Point, read_point
from dispatch.language.places.legals import Legal, read_legals
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip

__all__ = ["Legal", "Place", "Point", "read_place"]

LONGEST = 500


@dataclass(frozen=True)
class Place:
    point: Point | None = None
    legals: tuple[Legal, ...] = ()

    def __str__(self) -> str:
        return self.point.ddm if self.point else "; ".join(map(str, self.legals))

    def as_json(self) -> dict[str, Any]:
        if self.point:
            formats = {
                name: getattr(self.point, name) for name in ("tfr", "dd", "ddm", "dms", "map")
            }
            return vars(self.point) | formats
        keys = ("township", "range", "sections")
        return {"legals": [{key: getattr(one, key) for key in keys} for one in self.legals]}


def read_place(text: str) -> Place:
    """Raises Refusal with the cause."""
    if len(text) > LONGEST:
        raise Refusal(f"A place is at most {LONGEST} characters. Shorten it.")
    plain = " ".join(re.sub("[−–—‑]", "-", text).upper().split())
    if legals := read_legals(plain):
        return Place(legals=legals)
    if point := read_point(plain):
        return Place(point)
    raise Refusal(
        f"“{clip(text, 60)}” is not a legal or coordinates. "
        "Write it like T5N R71W Sec 36, or 40 21.25, -105 27.50"
    )
