"""What differs between SQLite and PostgreSQL."""

import re
import secrets
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from sqlalchemy import Connection, Engine
from sqlalchemy.exc import DBAPIError

from toneout.storage.errors import StorageError

if TYPE_CHECKING:
    from toneout.storage.presence import Presence

T = TypeVar("T")
_URL = re.compile(r"([a-z]+)(?:\+\w+)?://(.*)", re.IGNORECASE | re.DOTALL)


class Store(ABC):
    engine: Engine
    name: str
    """For messages. It holds no password."""

    def __init__(self) -> None:
        self.process_id = 1 + secrets.randbelow(2**31 - 1)
        """Marks this process's claims."""

    def run(self, work: Callable[[Connection], T], *, writing: bool = False) -> T:
        """One transaction, which is rolled back unless `work` commits it."""
        try:
            with self.engine.connect() as connection:
                self.begin(connection, writing=writing)
                return work(connection)
        except DBAPIError as error:
            raise self.failure(error) from error

    @abstractmethod
    def begin(self, connection: Connection, *, writing: bool) -> None: ...

    @abstractmethod
    def commit(self, connection: Connection, *, is_news: bool) -> None:
        """`is_news` wakes the other processes."""

    def failure(self, error: DBAPIError) -> StorageError:
        return StorageError(str(error.orig))

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def prepare(self) -> None:
        """Make it ready for writing, with this release's tables."""

    @abstractmethod
    def take_whole(self, connection: Connection) -> None:
        """For a long transaction that needs it to itself. Raises StorageError if a bot runs."""

    def presence(self) -> "Presence | None":
        """None if no other process can share it."""
        return None

    def close(self) -> None:
        self.engine.dispose()


def store_at(location: str, *, read_only: bool = False) -> Store:
    """`location` is a SQLite file's path, or a PostgreSQL URL."""
    url = _URL.fullmatch(location)
    if url is None:
        from toneout.storage.sqlite import Sqlite

        return Sqlite(location, read_only=read_only)
    if url[1].lower() not in ("postgresql", "postgres"):
        raise StorageError(
            f"Toneout cannot use a {url[1]}:// database. "
            "Give a SQLite file's path, or a postgresql:// URL."
        )
    try:
        from toneout.storage.postgres import Postgres
    except ImportError:
        raise StorageError(
            "PostgreSQL needs the extra postgres. In the checkout, run pip install '.[postgres]'"
        ) from None
    return Postgres(f"postgresql://{url[2]}", read_only=read_only)
