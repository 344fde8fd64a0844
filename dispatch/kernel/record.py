"""Records: a center's state, as frozen data that is stored whole.

A record is stored as JSON under its class name, or `stored_as`. So those names stay, and a new
field needs a default.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar


@dataclass(frozen=True)
class Record:
    by_kind: ClassVar[dict[str, type["Record"]]] = {}

    archives: ClassVar[bool] = False
    """Whether records of this kind ever leave the working set that every command starts with."""

    stored_as: ClassVar[str]

    def __init_subclass__(cls, stored_as: str = "") -> None:
        cls.stored_as = stored_as or cls.__name__
        if Record.by_kind.setdefault(cls.stored_as, cls) is not cls:
            raise TypeError(f"two records are stored as {cls.stored_as}")

    @property
    def key(self) -> str:
        """Unique among the center's records of this kind. The default suits one of a kind."""
        return ""

    def due(self) -> datetime | None:
        """When this record's timer fires. Being derived, it cannot disagree with the state."""
        return None

    def archived_at(self) -> datetime | None:
        """When it leaves the working set, to be loaded only by key."""
        return None


def earliest(*instants: datetime | None) -> datetime | None:
    return min((instant for instant in instants if instant is not None), default=None)
