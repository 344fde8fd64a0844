"""A SQLite file, which one process has to itself."""

from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from sqlalchemy import URL, Connection, create_engine, event

from toneout.storage import schema
from toneout.storage.errors import StorageError
from toneout.storage.store import Store

BUSY_TIMEOUT = 0.6
"""Seconds. Short, so that a command behind two other writers still fails inside Slack's 3."""
LOCK_WAIT = 1.0


class Sqlite(Store):
    def __init__(self, location: str, *, read_only: bool) -> None:
        super().__init__()
        self.path = Path(location).expanduser()
        self.name = str(self.path)
        self._read_only = read_only
        self._only_process = FileLock(
            f"{self.path.resolve()}.lock", timeout=LOCK_WAIT, thread_local=False
        )
        url = URL.create("sqlite", database=str(self.path))
        self.engine = create_engine(url, connect_args={"timeout": BUSY_TIMEOUT})
        event.listen(self.engine, "connect", self._on_connect)

    def begin(self, connection: Connection, *, writing: bool) -> None:
        # SQLite ignores FOR UPDATE, so a writer takes its lock at the start.
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")

    def commit(self, connection: Connection, *, is_news: bool) -> None:
        connection.commit()

    def exists(self) -> bool:
        return self.path.is_file()

    def prepare(self) -> None:
        self._exclude_others()
        self.run(schema.migrate, writing=True)

    def take_whole(self, connection: Connection) -> None:
        self._exclude_others()

    def close(self) -> None:
        super().close()
        self._only_process.release(force=True)

    def _exclude_others(self) -> None:
        if not self.path.parent.is_dir():
            raise StorageError("its folder does not exist")
        try:
            self._only_process.acquire()
        except Timeout:
            raise StorageError(
                "another toneout run is already using it. Stop that one first"
            ) from None
        except OSError as error:
            raise StorageError(error.strerror) from None

    def _on_connect(self, driver: Any, _: object) -> None:
        driver.isolation_level = None  # `begin` does it, instead of the driver.
        # In KiB. Each connection would otherwise grow by 2 MB, of pages that the system caches too.
        driver.execute("PRAGMA cache_size=-512")
        if self._read_only:
            driver.execute("PRAGMA query_only=ON")
        else:
            driver.execute("PRAGMA journal_mode=WAL")
            driver.execute("PRAGMA synchronous=FULL")
