"""The center's append-only log."""

from collections.abc import Mapping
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
