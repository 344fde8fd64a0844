"""Bringing a database up to this release's tables."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from storage.errors import StorageError

HEAD = "0001"
"""The newest migration. Knowing it spares most starts the cost of importing Alembic."""
MIGRATIONS = Path(__file__).parent / "migrations"


def version(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    found: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if found and found > HEAD:
        raise StorageError("a newer release of Toneout wrote it. Upgrade Toneout")
    return found


def require_current(connection: Connection) -> None:
    if version(connection) != HEAD:
        raise StorageError("it is empty or from an older release. Start toneout run once first")


def migrate(connection: Connection) -> None:
    """Commits."""
    if version(connection) == HEAD:
        return
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
    connection.commit()
