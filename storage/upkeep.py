"""Looking after the database from outside the bot: checking it, and backing it up."""

import asyncio
import os
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import Connection, func, select

from storage import schema
from storage.errors import StorageError
from storage.location import store_at
from storage.sqlite import Sqlite

LEAST_FREE = 50_000_000
_HEADER = b"SQLite format 3\0"


async def examine(location: str) -> str:
    """A few words on a sound database. Raises StorageError."""
    with closing(store_at(location, read_only=True)) as store:
        if not isinstance(store, Sqlite):
            return f"{store.name} {await asyncio.to_thread(store.run, _examine_server)}"
    path = store.path
    exists = path.exists()
    for needed in [path.parent, *[path] * exists]:
        if not os.access(needed, os.W_OK):
            raise StorageError(f"{needed} is missing, or cannot be written to")
    if (free := shutil.disk_usage(path.parent).free) < LEAST_FREE:
        raise StorageError(f"its disk has only {free // 10**6} MB free")
    if not exists:
        return f"{path} will be made by toneout run"
    await asyncio.to_thread(_check, path)
    return f"{path} is sound"


def back_up(location: str, target: Path) -> None:
    """A consistent copy, made while the bot runs. `target` is replaced only by a whole one."""
    with closing(store_at(location, read_only=True)) as store:
        if not isinstance(store, Sqlite):
            raise StorageError("toneout backup is for SQLite. Back PostgreSQL up with pg_dump.")
    source = store.path
    if not source.is_file():
        raise StorageError(f"There is no database at {source}. TONEOUT_DATABASE sets its path.")
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
    try:
        if target.exists() and (target.samefile(source) or not _is_database(target)):
            raise StorageError(f"{target} is not an earlier backup. Give another file's name.")
        draft.touch(0o600)
        with closing(sqlite3.connect(source)) as live, closing(sqlite3.connect(draft)) as copy:
            live.backup(copy)
            # What is waiting now will have gone by the time of a restore: look before sending.
            copy.execute("UPDATE outbox SET in_doubt = ts IS NULL WHERE send_at IS NOT NULL")
            copy.commit()
            copy.execute("PRAGMA journal_mode=DELETE")
        _check(draft)
        draft.replace(target)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise StorageError(f"Cannot back up to {target}: {cause}. Try another place.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _examine_server(connection: Connection) -> str:
    for setting in ("fsync", "synchronous_commit"):
        if connection.scalar(select(func.current_setting(setting))) == "off":
            raise StorageError(f"the server has {setting} off, so a crash could lose an order")
    if connection.scalar(select(func.pg_is_in_recovery())):
        raise StorageError("the server is a standby, which takes no writes")
    return "is sound" if schema.version(connection) else "gets its tables from toneout run"


def _is_database(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_HEADER)) in (_HEADER, b"")


def _check(path: Path) -> None:
    try:
        with closing(sqlite3.connect(path)) as connection:
            verdict = connection.execute("PRAGMA quick_check").fetchone()[0]
    except sqlite3.Error as error:
        verdict = str(error)
    if verdict != "ok":
        raise StorageError(f"{path} is damaged: {verdict}")
