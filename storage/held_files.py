"""SQLite goes on writing to a file that was deleted or replaced, and reports nothing."""

from contextlib import suppress
from pathlib import Path

from storage.errors import Damaged

GONE = "its file was deleted or replaced while Toneout ran"


class HeldFiles:
    """Knows the database and its write-ahead log by inode, from when each is first seen."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._inodes: dict[Path, int] = {}

    def same_path(self) -> Path:
        """For a new connection, which must not make a new database or open another."""
        if self._has_gone(self._path):
            raise Damaged(GONE)
        return self._path

    def are_gone(self) -> bool:
        """Ask only while a connection is open: the last one to close takes the log away."""
        return self._has_gone(self._path) or self._has_gone(Path(f"{self._path.resolve()}-wal"))

    def _has_gone(self, file: Path) -> bool:
        with suppress(OSError):  # Any other error says nothing of the file.
            try:
                inode = file.stat().st_ino
            except FileNotFoundError:
                return file in self._inodes
            return self._inodes.setdefault(file, inode) != inode
        return False
