"""The tables as they are today. A change here needs a new migration."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    text,
)

GARBLED = datetime(9001, 1, 1, tzinfo=UTC)
"""In place of a time that cannot be read. It never falls due."""


class Instant(TypeDecorator[datetime]):
    """UTC. SQLite would drop an offset without converting it."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def result_processor(self, dialect: Dialect, coltype: Any) -> Callable[[Any], datetime | None]:
        return _instant


def _instant(stored: Any) -> datetime | None:
    """SQLite gives text, and lets a column hold any."""
    if stored is None:
        return None
    try:
        value = stored if isinstance(stored, datetime) else datetime.fromisoformat(stored)
    except (TypeError, ValueError):
        return GARBLED
    return value.replace(tzinfo=UTC)


def _only(name: str, condition: str, *columns: str) -> Index:
    return Index(name, *columns, sqlite_where=text(condition), postgresql_where=text(condition))


Serial = BigInteger().with_variant(Integer, "sqlite")
metadata = MetaData()

centers = Table(
    "centers",
    metadata,
    Column("code", Text, primary_key=True),
    Column("timezone", Text, nullable=False),
    # Raised by every commit: updating it is the center's lock, and tells if a cache is current.
    Column("revision", BigInteger, nullable=False),
)

counters = Table(
    "counters",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", BigInteger, nullable=False),
)

records = Table(
    "records",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("center", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("key", Text, nullable=False),
    Column("body", Text, nullable=False),
    Column("due_at", Instant),
    Column("archived_at", Instant, nullable=False),
    Index("records_by_key", "kind", "key", "center", unique=True),
    Index("records_in_use", "center", "archived_at"),
    _only("records_due", "due_at IS NOT NULL", "due_at"),
)

log = Table(
    "log",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("at", Instant, nullable=False),
    Column("center", Text, nullable=False),
    Column("who", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("event", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("order", BigInteger),
    Column("unit", Text),
    Column("facts", JSON, nullable=False),
    Index("log_by_center", "center", "id"),
    Index("log_by_order", "order", "id"),
)

outbox = Table(
    "outbox",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("center", Text, nullable=False),
    Column("key", Text),
    Column("recipient", Text, nullable=False),
    Column("thread", Text, nullable=False),
    Column("content", Text, nullable=False),
    Column("receipt", Text),
    Column("urgency", Integer, nullable=False),
    Column("stale", Boolean, nullable=False),
    Column("relay", Boolean, nullable=False),
    Column("created_at", Instant, nullable=False),
    Column("worth_until", Instant),
    Column("revision", Integer, nullable=False),
    # When to try next; null once there is nothing to send.
    Column("send_at", Instant),
    Column("claimed_by", BigInteger),
    Column("attempts", Integer, nullable=False),
    Column("in_doubt", Boolean, nullable=False),
    Column("failing_since", Instant),
    Column("reported", Boolean, nullable=False),
    Column("error", Text),
    Column("channel", Text),
    Column("ts", Text),
    Index("outbox_by_key", "center", "key", unique=True),
    Index("outbox_by_ts", "ts"),
    Index("outbox_by_age", "created_at"),
    _only("outbox_pending", "send_at IS NOT NULL", "send_at"),
)

inputs = Table(
    "inputs",
    metadata,
    Column("key", Text, primary_key=True),
    Column("at", Instant, nullable=False),
)
