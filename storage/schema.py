"""Bringing a database up to this release's tables."""

from pathlib import Path

from sqlalchemy import Connection, inspect, select, text
from sqlalchemy.dialects.postgresql import insert  # SQLite takes the same ON CONFLICT.

from storage.errors import StorageError
from storage.tables import counters

HEAD = "0001"
"""The newest migration. Knowing it spares most starts the cost of importing Alembic."""
DATA_VERSION = 2
"""Raise it in a release that stores what the last could not read. 0.1.0 stamped none, and is 1."""
MIGRATIONS = Path(__file__).parent / "migrations"


def version(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    found: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if found and (found > HEAD or data_version(connection) > DATA_VERSION):
        raise StorageError("a newer release of Toneout wrote it. Upgrade Toneout")
    return found


def data_version(connection: Connection) -> int:
    stamp = connection.scalar(select(counters.c.value).where(counters.c.name == "data_version"))
    return stamp if isinstance(stamp, int) else 1


def require_current(connection: Connection) -> None:
    if version(connection) != HEAD:
        raise StorageError("it is empty or from an older release. Start toneout run once first")


def migrate(connection: Connection) -> None:
    """Commits."""
    if version(connection) != HEAD:
        _upgrade(connection)
    if data_version(connection) != DATA_VERSION:
        stamp = insert(counters).values(name="data_version", value=DATA_VERSION)
        connection.execute(
            stamp.on_conflict_do_update(None, ["name"], set_={"value": DATA_VERSION})
        )
    connection.commit()


def _upgrade(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
