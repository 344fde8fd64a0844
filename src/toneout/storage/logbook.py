"""The log's rows. The database itself refuses to change or delete one."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

from sqlalchemy import Connection, func, insert, select

from toneout.dispatch.log import LogEntry, LogQuery
from toneout.storage.tables import log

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
