"""Connections and transactions.

A transaction is one plain function, run whole on a worker thread. It cannot await, so no network
call can happen inside one, and it costs one hop between threads instead of several a statement.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

from filelock import FileLock, Timeout
from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.exc import DBAPIError

from toneout.storage import schema
from toneout.storage.errors import StorageError

T = TypeVar("T")
BUSY_TIMEOUT = 0.6
"""Seconds. Short, so that a command behind two other writers still fails inside Slack's 3."""


LOCK_WAIT = 1.0


@dataclass
class Transaction:
    connection: Connection
    after_commit: list[Callable[[], None]] = field(default_factory=list)
    abandoned: bool = False
    """Set it to roll back without an error."""


class Database:
    def __init__(self, location: str, *, read_only: bool = False) -> None:
        self.path = Path(location).expanduser()
        self._last_error = ""
        self._read_only = read_only
        self._only_process = FileLock(
            f"{self.path.resolve()}.lock", timeout=LOCK_WAIT, thread_local=False
        )
        self._one_writer = asyncio.Lock()
        self._writer = ThreadPoolExecutor(1, "database-writer")
        self._readers = ThreadPoolExecutor(3, "database-reader")
        url = URL.create("sqlite", database=str(self.path))
        self._engine = create_engine(url, connect_args={"timeout": BUSY_TIMEOUT})
        event.listen(self._engine, "connect", self._on_connect)

    @classmethod
    @asynccontextmanager
    async def opened(cls, location: str, *, read_only: bool = False) -> AsyncIterator["Database"]:
        database = cls(location, read_only=read_only)
        try:
            await database._prepare()
            yield database
        finally:
            database._writer.shutdown()
            database._readers.shutdown()
            database._engine.dispose()
            database._only_process.release()

    async def write(self, work: Callable[[Transaction], T]) -> T:
        """Commits if `work` returns and has not abandoned the transaction."""
        after_commit: list[Callable[[], None]] = []

        def whole(connection: Connection) -> T:
            transaction = Transaction(connection)
            result = work(transaction)
            if not transaction.abandoned:
                connection.commit()
                after_commit.extend(transaction.after_commit)
            return result

        async def in_turn() -> T:
            async with self._one_writer:
                # Behind writers that are all failing, a command must still fail in time to say so.
                if self.is_failing and monotonic() - asked_at > BUSY_TIMEOUT:
                    raise StorageError(self._last_error)
                try:
                    # SQLite ignores FOR UPDATE, so a writer takes its lock at the start.
                    result = await self._run(self._writer, "BEGIN IMMEDIATE", whole)
                except StorageError as error:
                    self._last_error = str(error)
                    raise
                self._last_error = ""
                for step in after_commit:
                    step()
                return result

        asked_at = monotonic()
        return await asyncio.shield(in_turn())  # A commit is always followed by its steps.

    @property
    def is_failing(self) -> bool:
        return bool(self._last_error)

    async def read(self, work: Callable[[Connection], T]) -> T:
        """`work` sees one consistent view, and blocks no writer."""
        return await self._run(self._readers, "BEGIN", work)

    async def _run(
        self, threads: ThreadPoolExecutor, begin: str, work: Callable[[Connection], T]
    ) -> T:
        def connected() -> T:
            try:
                with self._engine.connect() as connection:
                    connection.exec_driver_sql(begin)
                    return work(connection)
            except DBAPIError as error:
                raise StorageError(str(error.orig)) from error

        return await asyncio.get_running_loop().run_in_executor(threads, connected)

    async def _prepare(self) -> None:
        try:
            if not self._read_only:
                self._exclude_others()
                await self.write(lambda transaction: schema.migrate(transaction.connection))
            elif self.path.is_file():
                await self.read(schema.require_current)
            else:
                raise StorageError("it does not exist yet. toneout run makes it")
        except StorageError as error:
            raise StorageError(
                f"Cannot open the database {self.path}: {error}. TONEOUT_DATABASE sets its path."
            ) from None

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
        driver.isolation_level = None  # `_run` begins transactions, instead of the driver.
        if self._read_only:
            driver.execute("PRAGMA query_only=ON")
        else:
            driver.execute("PRAGMA journal_mode=WAL")
            driver.execute("PRAGMA synchronous=FULL")
