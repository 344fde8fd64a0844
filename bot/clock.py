"""The one source of time."""

import asyncio
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta

LONGEST_SLEEP = 30.0
"""Seconds. Waking this often bounds the harm when the machine's clock is set."""
CLOSE_ENOUGH = timedelta(milliseconds=50)


class Clock:
    def __init__(self) -> None:
        self.is_set = False
        self._origin = datetime.now(UTC) - timedelta(seconds=time.monotonic())
        self._offset = timedelta()
        """Of a shared database's clock from the steady one."""

    def now(self) -> datetime:
        return self._running() + self._offset if self.is_set else self.machine_time()

    def steady(self) -> datetime:
        """For waits and rates. It never jumps, and so need not be the time of day."""
        return self._running()

    def offset(self) -> timedelta:
        """It changes when the clock is set, and only then."""
        return self.now() - self._running()

    def _running(self) -> datetime:
        return self._origin + timedelta(seconds=time.monotonic())

    def machine_time(self) -> datetime:
        return datetime.now(UTC)

    def set(self, true_time: datetime, seconds_ago: float) -> None:
        """Follow a shared database's clock, so that every process agrees on the time."""
        offset = true_time + timedelta(seconds=seconds_ago) - self._running()
        is_close = abs(offset - self._offset) <= CLOSE_ENOUGH + timedelta(seconds=seconds_ago)
        if not (self.is_set and is_close):
            self._offset = offset
        self.is_set = True

    async def sleep(self, until: datetime | None, wake: asyncio.Event) -> None:
        """Return at `until`, when `wake` is set, or sooner: the caller looks again in any case."""
        seconds = (until - self.now()).total_seconds() if until else LONGEST_SLEEP
        with suppress(TimeoutError):
            async with asyncio.timeout(min(seconds, LONGEST_SLEEP)):
                await wake.wait()
