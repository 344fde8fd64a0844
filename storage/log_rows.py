"""The log's rows. The database itself refuses to change or delete one."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from datetime import datetime
from functools import cache

from pydantic_core import from_json
from sqlalchemy import Connection, Text, cast, func, insert, select

from dispatch.kernel.log import Digest, DigestQuery, LogEntry, LogQuery
from storage.tables import log

_COLUMNS = [log.c[field.name] for field in fields(LogEntry)]
_APPEND = insert(log)


def append(connection: Connection, entries: Sequence[LogEntry]) -> None:
    if entries:
        connection.execute(_APPEND, [vars(entry) for entry in entries])


def read(connection: Connection, query: LogQuery) -> Iterator[LogEntry]:
    statement = select(*_COLUMNS)
    for column, wanted in (("center", query.center), ("order", query.order)):
        if wanted is not None:
            statement = statement.where(log.c[column] == wanted)
    if query.unit:
        statement = statement.where(func.lower(log.c.unit) == func.lower(query.unit))
    if query.since:
        statement = statement.where(log.c.at >= query.since)
    if query.until:
        statement = statement.where(log.c.at < query.until)
    if query.events:
        statement = statement.where(log.c.event.in_(query.events))
    if query.last:
        newest = connection.execute(statement.order_by(log.c.id.desc()).limit(query.last))
        for row in reversed(newest.all()):
            yield LogEntry(*row)
    else:
        for row in connection.execute(
            statement.order_by(log.c.id).execution_options(yield_per=1000)
        ):
            yield LogEntry(*row)


def digest(connection: Connection, query: DigestQuery) -> Digest:
    """The database packs each column into one string, which is far quicker than many rows."""
    wanted = [log.c.center == query.center, log.c.event.in_((*query.events, *query.recent))]
    if query.since:
        wanted.append((log.c.at >= query.since) | log.c.event.in_(query.events))
    # Both databases aggregate in a subquery's order. SQLite has no other way to ask before 3.44.
    rows = (
        select(log.c.at, log.c.event, log.c.order, log.c.unit, log.c.facts)
        .where(*wanted)
        .order_by(log.c.id)
        .subquery()
    )
    array = func.json_group_array if connection.dialect.name == "sqlite" else func.json_agg
    packed = select(
        *(cast(array(rows.c[name]), Text) for name in ("at", "event", "order", "unit")),
        func.aggregate_strings(cast(rows.c.facts, Text), "\n"),  # JSON escapes its own newlines.
    )
    *arrays, facts = connection.execute(packed).one()
    if facts is None:
        return Digest((), (), (), (), ())
    times, events, orders, units = map(from_json, arrays)
    # Most times and facts occur more than once, and are parsed only the first time.
    instant, parsed = cache(lambda time: datetime.fromisoformat(f"{time}Z")), cache(from_json)
    return Digest([*map(instant, times)], events, orders, units, [*map(parsed, facts.split("\n"))])
