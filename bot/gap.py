"""Since when typed replies may have been missed. Timers run on meanwhile, so they cannot tell."""

from contextlib import suppress
from datetime import datetime

from sqlalchemy import Connection

from bot.starting import note
from handlers.desk import Desk
from storage import notes, state
from storage.errors import StorageError
from storage.notes import Topic


class Gap:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._began_at: datetime | None = None
        self._is_noted = False

    async def began_at(self) -> datetime:
        """The first call opens the gap, and it stays open until it is closed."""
        if self._began_at is None:
            self._began_at, self._is_noted = await self._desk.database.read(self._recall)
        return self._began_at

    async def keep(self) -> None:
        """For a gap that goes on, since the process may be restarted before it ends."""
        with suppress(StorageError):
            began_at = await self.began_at()
            if not self._is_noted:
                await note(self._desk.database, Topic.GAP, {"began_at": began_at.timestamp()})
                self._is_noted = True

    async def close(self) -> None:
        was_noted, self._began_at, self._is_noted = self._is_noted, None, False
        if was_noted:
            with suppress(StorageError):  # A note left behind only makes the next reading longer.
                await note(self._desk.database, Topic.GAP, {})

    def _recall(self, connection: Connection) -> tuple[datetime, bool]:
        now = self._desk.now()
        # If the process was down, the oldest overdue timer tells roughly since when.
        timers = state.next_timers(connection, list(self._desk.plan.centers), 1)
        began_at = min([now, *(one.due_at for one in timers)])
        noted = notes.read(connection, Topic.GAP).get("began_at")
        if isinstance(noted, float) and 0 < noted < now.timestamp():
            return min(began_at, datetime.fromtimestamp(noted, now.tzinfo)), True
        return began_at, False
