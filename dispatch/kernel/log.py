"""The center's append-only log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any


@dataclass(frozen=True)
class LogEntry:
    at: datetime
    center: str
    who: str
    """A Slack ID, or empty for the bot."""
    name: str
    event: str
    text: str
    order: int | None = None
    unit: str | None = None
    facts: Mapping[str, Any] = field(default_factory=dict)
    """What a program needs to replay or count the entry, as JSON values."""


@dataclass(frozen=True)
class LogQuery:
    """Entries that match every field that is set, oldest first; `last` keeps the newest few."""

    center: str | None = None
    order: int | None = None
    unit: str | None = None
    since: datetime | None = None
    until: datetime | None = None
    events: tuple[str, ...] = ()
    last: int | None = None


@dataclass(frozen=True)
class DigestQuery:
    """Every entry of these events that the center has ever logged, as a `Digest`."""

    center: str
    events: tuple[str, ...]
    recent: tuple[str, ...] = ()
    """More events, whose entries are wanted only from `since` on."""
    since: datetime | None = None


@dataclass(frozen=True)
class Digest:
    """Entries for counting: oldest first, and without their words.

    They are kept as columns, because an object for each entry costs more than counting it does.
    """

    times: Sequence[datetime]
    events: Sequence[str]
    orders: Sequence[int | None]
    units: Sequence[str | None]
    facts: Sequence[Mapping[str, Any]]

    def __iter__(self) -> Iterator[tuple[datetime, str, int | None, str | None, Mapping[str, Any]]]:
        return zip(self.times, self.events, self.orders, self.units, self.facts, strict=True)
