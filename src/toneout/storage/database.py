"""Transactions.

A transaction is one plain function, run whole on a worker thread. It cannot await, so no network
call can happen inside one, and it costs one hop between threads instead of several a statement.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Any, TypeVar

from sqlalchemy import Connection

from toneout.storage import schema
from toneout.storage.errors import Disconnected, StorageError, Unconfirmed
from toneout.storage.store import Store, store_at

T = TypeVar("T")
QUEUE_WAIT = 0.6
"""Seconds. Behind writers that are all failing, a command must still fail in time to say so."""
RECONNECT_FOR, RECONNECT_PAUSE = 1.2, 0.1


@dataclass
class Transaction:
    connection: Connection
    after_commit: list[Callable[[], None]] = field(default_factory=list)
    abandoned: bool = False
    """Set it to roll back without an error."""
    is_news: bool = False
    """Set it to wake the other processes."""
    held: dict[str, Any] = field(default_factory=dict)
    """Each center that it has locked, with its state so far."""


class Database:
    def __init__(self, store: Store, *, read_only: bool) -> None:
        self.store = store
        self.interruptions = 0
        """Lost connections. After one, a commit may have happened with none of its steps."""
        self._read_only = read_only
        self._last_error = ""
        self._one_writer = asyncio.Lock()
        self._writer = ThreadPoolExecutor(1, "database-writer")
        self._readers = ThreadPoolExecutor(3, "database-reader")

    @classmethod
    @asynccontextmanager
    async def opened(cls, location: str, *, read_only: bool = False) -> AsyncIterator["Database"]:
        database = cls(store_at(location, read_only=read_only), read_only=read_only)
        try:
            await database._on(database._writer, database._prepare)
            yield database
        finally:
            database._writer.shutdown()
            database._readers.shutdown()
            database.store.close()

    async def write(self, work: Callable[[Transaction], T]) -> T:
        """Commits if `work` returns and has not abandoned the transaction.

        It is run again if the connection drops, even during the commit: hence the inputs' keys.
        """
        after_commit: list[Callable[[], None]] = []

        def whole(connection: Connection) -> T:
            transaction = Transaction(connection)
            result = work(transaction)
            if not transaction.abandoned:
                self.store.commit(connection, is_news=transaction.is_news)
                after_commit.extend(transaction.after_commit)
            return result

        async def in_turn() -> T:
            async with self._one_writer:
                if self.is_failing and monotonic() - asked_at > QUEUE_WAIT:
                    raise StorageError(self._last_error)
                try:
                    attempt = partial(self.store.run, whole, writing=True)
                    result = await self._on(self._writer, attempt)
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
        return await self._on(self._readers, partial(self.store.run, work))

    async def _on(self, threads: ThreadPoolExecutor, attempt: Callable[[], T]) -> T:
        until, doubt = monotonic() + RECONNECT_FOR, None
        while True:
            try:
                return await asyncio.get_running_loop().run_in_executor(threads, attempt)
            except Disconnected as error:
                self.interruptions += 1
                doubt = error if isinstance(error, Unconfirmed) else doubt
                # A reading command may have printed half of its rows already.
                if self._read_only or monotonic() > until:
                    raise doubt or error from None
            await asyncio.sleep(RECONNECT_PAUSE)

    def _prepare(self) -> None:
        try:
            if not self._read_only:
                self.store.prepare()
            elif self.store.exists():
                self.store.run(schema.require_current)
            else:
                raise StorageError("it does not exist yet. toneout run makes it")
        except StorageError as error:
            raise StorageError(
                f"Cannot open the database {self.store.name}: {error}. "
                "TONEOUT_DATABASE says where it is."
            ) from None
