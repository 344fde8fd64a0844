"""Records that release 0.1.0 kept by an incident's name. They are read, and no more are made."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import ClassVar

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record
from dispatch.language.words import fold


@dataclass(frozen=True)
class Numbering(Record, stored_as="Incident"):
    """The request numbers given out under a name."""

    archives: ClassVar[bool] = True

    name: str
    number: str
    first_order: int
    last_order_at: datetime
    highest: dict[str, int] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return self.name

    def archived_at(self) -> datetime:
        return self.last_order_at + timedelta(days=1)


@dataclass(frozen=True)
class Priorities(Record):
    ranks: dict[str, int] = field(default_factory=dict)
    is_carried_over: bool = False


@dataclass(frozen=True)
class NoEarlierRecords(Record):
    """The center began after 0.1.0, so an order for a new fire need not look for any."""


def note_a_new_center(center: Center) -> None:
    if not any(center.stored.values()):
        center.put(NoEarlierRecords())


def numbering_under(center: Center, name: str, number: str) -> Numbering | None:
    """A second fire of one name was kept under its name and its incident number."""
    if center.get(NoEarlierRecords):
        return None
    found = center.get(Numbering, fold(name))
    if found and fold(number) and found.number not in ("", fold(number)):
        return center.get(Numbering, f"{fold(name)}:{fold(number)}")
    return found
