"""The log's rows. The database itself refuses to change or delete one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from datetime import datetime
from functools import cache, partial
from typing import Any

from pydantic_core import from_json
from sqlalchemy import Connection, Text, cast, func, insert, select

from dispatch.kernel.log import Digest, DigestQuery, LogEntry, LogQuery
from storage.former_names import FormerNames
from storage.prepared import Prepared
from storage.tables import log

_COLUMNS = [log.c[field.name] for field in fields(LogEntry)]
_APPEND = Prepared(insert(log))


def append(connection: Connection, entries: Sequence[LogEntry]) -> None:
    _APPEND.each(connection, [vars(entry) for entry in entries])


def read(connection: Connection, query: LogQuery) -> Iterator[LogEntry]:
    """Centers, units and facts are given in their present names, and the words as written."""
    names = FormerNames(connection)
    if not names:
        return (LogEntry(*row) for _, *row in _rows(connection, query, names))
    rows = _rows(connection, replace(query, last=None) if query.unit else query, names)
    entries = (_as_named_now(names, number, LogEntry(*row)) for number, *row in rows)
    if not (unit := query.unit):
        return entries
    own = [one for one in entries if (one.unit or "").lower() == unit.lower()]
    return iter(own[-query.last :] if query.last else own)


def _as_named_now(names: FormerNames, row: int, entry: LogEntry) -> LogEntry:
    code = names.code_now(entry.center, row)
    unit, facts = names.in_present_names(code, row, entry.unit, entry.facts)
    return replace(entry, center=code, unit=unit, facts=facts)


def _rows(connection: Connection, query: LogQuery, names: FormerNames) -> Iterable[Sequence[Any]]:
    statement = select(log.c.id, *_COLUMNS)
    if query.center is not None:
        statement = statement.where(names.of_center(query.center))
    if query.order is not None:
        statement = statement.where(log.c.order == query.order)
    if query.unit:
        statement = statement.where(names.perhaps_of_unit(query.unit))
    if query.since:
        statement = statement.where(log.c.at >= query.since)
    if query.until:
        statement = statement.where(log.c.at < query.until)
    if query.events:
        statement = statement.where(log.c.event.in_(query.events))
    if query.last:
        newest = connection.execute(statement.order_by(log.c.id.desc()).limit(query.last))
        return reversed(newest.all())
    return connection.execute(statement.order_by(log.c.id).execution_options(yield_per=1000))


def digest(connection: Connection, query: DigestQuery) -> Digest:
    """The database packs each column into one string, which is far quicker than many rows."""
    names = FormerNames(connection)
    wanted = [names.of_center(query.center), log.c.event.in_((*query.events, *query.recent))]
    if query.since:
        wanted.append((log.c.at >= query.since) | log.c.event.in_(query.events))
    # Both databases aggregate in a subquery's order. SQLite has no other way to ask before 3.44.
    rows = (
        select(log.c.id, log.c.at, log.c.event, log.c.order, log.c.unit, log.c.facts)
        .where(*wanted)
        .order_by(log.c.id)
        .subquery()
    )
    array = func.json_group_array if connection.dialect.name == "sqlite" else func.json_agg
    columns = ("at", "event", "order", "unit", *["id"] * bool(names))
    packed = select(
        *(cast(array(rows.c[name]), Text) for name in columns),
        func.aggregate_strings(cast(rows.c.facts, Text), "\n"),  # JSON escapes its own newlines.
    )
    *arrays, facts = connection.execute(packed).one()
    if facts is None:
        return Digest((), (), (), (), ())
    times, events, orders, units, *ids = map(from_json, arrays)
    # Most times and facts occur more than once, and are parsed only the first time.
    instant, parsed = cache(lambda time: datetime.fromisoformat(f"{time}Z")), cache(from_json)
    facts = [*map(parsed, facts.split("\n"))]
    if names:
        present = map(partial(names.in_present_names, query.center), ids[0], units, facts)
        units, facts = zip(*present, strict=True)
    return Digest([*map(instant, times)], events, orders, units, facts)
