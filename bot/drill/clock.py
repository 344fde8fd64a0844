"""A clock that can be stopped, and skipped ahead."""

import asyncio
from datetime import UTC, date, datetime, time, timedelta

from bot.clock import Clock

OPENING = datetime.combine(date(2026, 7, 15), time(13))
"""When a drill begins, in the first center's zone: an afternoon in fire season."""


class DrillClock(Clock):
    def __init__(self, start: datetime | None = None, *, running: bool = False) -> None:
        """With no `start`, it runs from the real time."""
        super().__init__()
        start = start and start.astimezone(UTC)
        self._stopped_at = None if running else start
        self._ahead = start - super().now() if start and running else timedelta()
        self._sleepers: set[asyncio.Event] = set()

    def now(self) -> datetime:
        return (self._stopped_at or super().now()) + self._ahead

    def steady(self) -> datetime:
        return self.now()

    def offset(self) -> timedelta:
        """Skipping ahead stands for time that passes, so it is no fault of the clock."""
        return timedelta()

    def skip_to(self, instant: datetime) -> None:
        self._ahead += max(instant - self.now(), timedelta())
        self.wake_sleepers()

    def wake_sleepers(self) -> None:
        for wake in self._sleepers:
            wake.set()

    async def sleep(self, until: datetime | None, wake: asyncio.Event) -> None:
        if until and until <= self.now():
            await asyncio.sleep(0)
            return
        self._sleepers.add(wake)
        try:
            await super().sleep(None if self._stopped_at else until, wake)
        finally:
            self._sleepers.discard(wake)
