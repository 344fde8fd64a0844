"""Transactions.

A transaction is one plain function. It cannot await, so no network call can happen inside one.
On SQLite a write runs on the event loop, so it must be short. Long work belongs in a read.
"""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Any, TypeVar

from sqlalchemy import Connection

from storage import schema
from storage.errors import Damaged, Disconnected, StorageError, Unconfirmed
from storage.held_files import GONE
from storage.location import store_at
from storage.store import Store

T = TypeVar("T")
QUEUE_WAIT = 0.6
"""Seconds. Behind writers that are all failing, a command must still fail in time to say so."""
RECONNECT_FOR, RECONNECT_PAUSE = 1.2, 0.1


@dataclass
class Transaction:
    connection: Connection
    before_commit: list[Callable[["Transaction"], None]] = field(default_factory=list)
    """Each runs once, however often it was added."""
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
        self.writes_in_hand = 0
        """The one that is running, and those that wait behind it."""
        self.damage = ""
        """Once found it stands, since a write that works may only have missed the bad page."""
        self.failed_writes = 0
        """A later write that had nothing to change is no sign that writing works again."""
        self._read_only = read_only
        self._last_error = ""
        self._one_writer = asyncio.Lock()
        self._is_closed = False

    @classmethod
    @asynccontextmanager
    async def opened(cls, location: str, *, read_only: bool = False) -> AsyncIterator["Database"]:
        database = cls(store_at(location, read_only=read_only), read_only=read_only)
        try:
            await database._reconnecting(partial(database._alone, database._prepare))
            yield database
        finally:
            database._is_closed = True
            await database._alone(database.store.close)

    async def write(self, work: Callable[[Transaction], T]) -> T:
        """Commits if `work` returns and has not abandoned the transaction.

        It is run again if the connection drops, even during the commit: hence the inputs' keys.
        If the caller is cancelled, it is rolled back, unless its commit has already begun.
        """
        after_commit: list[Callable[[], None]] = []
        is_cancelled = False

        def whole(connection: Connection) -> T:
            transaction = Transaction(connection)
            result = work(transaction)
            if not transaction.abandoned:
                for step in dict.fromkeys(transaction.before_commit):
                    step(transaction)
            if not (transaction.abandoned or is_cancelled):
                self.store.commit(connection, is_news=transaction.is_news)
                after_commit.extend(transaction.after_commit)
            return result

        async def in_turn() -> T:
            async with self._one_writer:
                if self.is_failing and monotonic() - asked_at > QUEUE_WAIT:
                    raise StorageError(self._last_error)
                try:
                    result = await self._reconnecting(partial(self.store.write, whole))
                except StorageError as error:
                    self._last_error = str(error)
                    self.failed_writes += 1
                    raise
                self._last_error = ""
                for step in after_commit:
                    step()
                return result

        asked_at = monotonic()
        self.writes_in_hand += 1
        try:
            return await asyncio.shield(in_turn())  # A commit is always followed by its steps.
        except asyncio.CancelledError:
            is_cancelled = True
            raise
        finally:
            self.writes_in_hand -= 1

    @property
    def is_failing(self) -> bool:
        return bool(self._last_error)

    def look_for_loss(self) -> None:
        """Writes still work on a file that is gone, so open work is followed until a restart."""
        if self.store.is_gone():
            self.damage = GONE

    async def read(self, work: Callable[[Connection], T]) -> T:
        """`work` sees one consistent view, and blocks no writer."""
        return await self._reconnecting(partial(self.store.read, work))

    async def _reconnecting(self, attempt: Callable[[], Awaitable[T]]) -> T:
        until, doubt = monotonic() + RECONNECT_FOR, None
        while True:
            if self._is_closed:
                raise doubt or StorageError("Toneout is stopping")
            try:
                return await attempt()
            except Damaged as error:
                self.damage = str(error)
                raise
            except Disconnected as error:
                self.interruptions += 1
                doubt = error if isinstance(error, Unconfirmed) else doubt
                # A reading command may have printed half of its rows already.
                if self._read_only or monotonic() > until:
                    raise doubt or error from None
            await asyncio.sleep(RECONNECT_PAUSE)

    async def _alone(self, chore: Callable[[], None]) -> None:
        """It finishes even if cancelled: a connection left open would keep the process alive."""

        async def in_turn() -> None:
            async with self._one_writer:
                await asyncio.to_thread(chore)

        await asyncio.shield(in_turn())

    def _prepare(self) -> None:
        try:
            if not self._read_only:
                self.store.prepare()
            elif self.store.exists():
                self.store.require_not_emptied()
                self.store.run(schema.require_current)
            else:
                raise StorageError("it does not exist yet. toneout run makes it")
        except StorageError as error:
            raise StorageError(
                f"Cannot open the database {self.store.name}: {error}. "
                "TONEOUT_DATABASE says where it is."
            ) from None
