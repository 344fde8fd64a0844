"""Kept apart from the rest of storage, so that naming an error costs no import of SQLAlchemy."""


class StorageError(Exception):
    """The database failed, and nothing was written."""


class Damaged(StorageError):
    """Part of what is on the disk is corrupt. Other parts may go on working."""


class Disconnected(StorageError):
    """The server could not be reached. It may be restarting."""


class Unconfirmed(Disconnected):
    """The connection dropped during a commit, so it may have been written after all."""
