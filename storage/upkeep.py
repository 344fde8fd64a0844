"""Looking after the database from outside the bot: checking it, and backing it up."""

import asyncio
import os
import secrets
import shutil
import sqlite3
from contextlib import closing, suppress
from datetime import date
from pathlib import Path

from sqlalchemy import Connection, func, select

from storage import schema
from storage.copying import copy_database
from storage.errors import StorageError
from storage.location import store_at
from storage.sqlite import Sqlite, is_damage

LEAST_FREE = 50_000_000
DAILY_BACKUPS = 14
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
    store.require_not_emptied()
    await asyncio.to_thread(_check, path)
    return f"{path} is sound"


def back_up(location: str, target: Path) -> None:
    """A consistent SQLite copy, made while the bot runs. Only a whole one replaces `target`."""
    with closing(store_at(location, read_only=True)) as store:
        source = store.path if isinstance(store, Sqlite) else None
    try:
        store.require_not_emptied()
    except StorageError as error:
        raise StorageError(f"Cannot back up {source}: {error}.") from None
    if source and not source.is_file():
        raise StorageError(f"There is no database at {source}. TONEOUT_DATABASE sets its path.")
    draft = target.parent / f".{target.name}.{secrets.token_hex(4)}.part"
    try:
        if target.exists() and ((source and target.samefile(source)) or not _is_database(target)):
            raise StorageError(f"{target} is not an earlier backup. Give another file's name.")
        if source:
            draft.touch(0o600)
            with closing(sqlite3.connect(source)) as live, closing(sqlite3.connect(draft)) as copy:
                live.backup(copy)
        else:
            copy_database(location, str(draft), while_running=True)
        with closing(sqlite3.connect(draft)) as copy:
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
        for ending in ("", ".lock"):
            with suppress(OSError):
                Path(f"{draft}{ending}").unlink()


def back_up_daily(location: str, folder: Path, day: date) -> None:
    """Older ones are deleted only once the day's is whole."""
    folder = folder.expanduser()
    target = folder / f"toneout-{day}.db"
    try:
        if target.exists():
            return
        folder.mkdir(0o700, parents=True, exist_ok=True)
        back_up(location, target)
        dated = folder.glob("toneout-[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9].db")
        for old in sorted(one for one in dated if one <= target)[:-DAILY_BACKUPS]:
            old.unlink(missing_ok=True)
    except OSError as error:
        raise StorageError(
            f"Cannot back up to {folder}: {error.strerror}. Check TONEOUT_BACKUP_FOLDER."
        ) from None


def damage_in(location: str) -> str:
    """Reads every page of a SQLite file. PostgreSQL reports damage when a query meets it."""
    with closing(store_at(location, read_only=True)) as store:
        if not isinstance(store, Sqlite) or not store.exists():
            return ""
    try:
        with closing(sqlite3.connect(store.path)) as connection:
            verdict = connection.execute("PRAGMA quick_check(1)").fetchone()[0]
    except sqlite3.Error as error:
        return str(error) if is_damage(error) else ""
    return "" if verdict == "ok" else f"it is damaged: {verdict.splitlines()[-1]}"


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
