"""Copying a whole database into an empty one."""

from contextlib import closing

from sqlalchemy import Connection, Table, delete, func, insert, select

from storage import schema, tables
from storage.errors import StorageError
from storage.location import store_at

BATCH = 2000


def copy_database(source: str, target: str, *, while_running: bool = False) -> dict[str, int]:
    """All in one transaction, and the source is not changed. Returns each table's row count."""
    with closing(store_at(source, read_only=True)) as old, closing(store_at(target)) as new:

        def from_old(reading: Connection) -> dict[str, int]:
            schema.require_current(reading)
            if not while_running:
                old.take_whole(reading)
            try:
                new.prepare()
                return new.run(lambda writing: into_new(reading, writing), writing=True)
            except StorageError as error:
                raise StorageError(f"{new.name} cannot take it: {error}") from None

        def into_new(reading: Connection, writing: Connection) -> dict[str, int]:
            new.take_whole(writing)
            if any(_count(writing, one) for one in (tables.centers, tables.outbox, tables.inputs)):
                raise StorageError("it is not empty. Give a new database")
            writing.execute(delete(tables.counters))
            counts = {
                one.name: _copy(one, reading, writing) for one in tables.metadata.sorted_tables
            }
            writing.commit()
            return counts

        try:
            if source == target:
                raise StorageError("FROM and TO are the same. Give a new database")
            if not old.exists():
                raise StorageError("there is no Toneout database there. Check FROM")
            old.require_not_emptied()
            return old.run(from_old)
        except StorageError as error:
            raise StorageError(f"Nothing was copied from {old.name}: {error}.") from None


def _copy(table: Table, reading: Connection, writing: Connection) -> int:
    rows = select(table).order_by(*table.primary_key).execution_options(yield_per=BATCH)
    for batch in reading.execute(rows).partitions():
        writing.execute(insert(table), [row._asdict() for row in batch])
    count = _count(writing, table)
    if count != _count(reading, table):
        raise StorageError(f"the table {table.name} did not arrive whole")
    if count and "id" in table.c and writing.dialect.name == "postgresql":
        sequence = func.pg_get_serial_sequence(table.name, "id")
        writing.execute(select(func.setval(sequence, func.max(table.c.id))))
    return count


def _count(connection: Connection, table: Table) -> int:
    return connection.scalar(select(func.count()).select_from(table)) or 0
