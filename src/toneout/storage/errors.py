"""What storage raises."""


class StorageError(Exception):
    """The database could not be read or written. The text names the cause."""
