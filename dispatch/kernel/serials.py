"""A center's own running numbers."""

from dataclasses import dataclass

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record


@dataclass(frozen=True)
class Serial(Record):
    name: str
    last: int

    @property
    def key(self) -> str:
        return self.name


def next_serial(center: Center, name: str) -> int:
    known = center.get(Serial, name)
    return center.put(Serial(name, known.last + 1 if known else 1)).last
