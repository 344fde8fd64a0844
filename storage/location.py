"""Which kind of database a location names."""

import re

from storage.errors import StorageError
from storage.sqlite import Sqlite
from storage.store import Store

_URL = re.compile(r"([a-z]+)(?:\+\w+)?://(.*)", re.IGNORECASE | re.DOTALL)


def store_at(location: str, *, read_only: bool = False) -> Store:
    """`location` is a SQLite file's path, or a PostgreSQL URL."""
    url = _URL.fullmatch(location)
    if url is None:
        return Sqlite(location, read_only=read_only)
    if url[1].lower() not in ("postgresql", "postgres"):
        raise StorageError(
            f"Toneout cannot use a {url[1]}:// database. "
            "Give a SQLite file's path, or a postgresql:// URL."
        )
    try:
        from storage.postgres import Postgres
    except ImportError:
        raise StorageError(
            "PostgreSQL needs the extra postgres. In the checkout, run pip install '.[postgres]'"
        ) from None
    return Postgres(f"postgresql://{url[2]}", read_only=read_only)
