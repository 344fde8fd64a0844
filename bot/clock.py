"""The one source of time."""

import asyncio
from contextlib import suppress
from datetime import UTC, datetime, timedelta

LONGEST_SLEEP = 30.0
"""Seconds. Waking this often bounds the harm when the machine's clock is set."""
CLOSE_ENOUGH = timedelta(milliseconds=50)


class Clock:
    def __init__(self) -> None:
        self.is_set = False
        self._error = timedelta()

    def now(self) -> datetime:
        return self.machine_time() - self._error

    def machine_time(self) -> datetime:
        return datetime.now(UTC)

    def set(self, true_time: datetime, seconds_ago: float) -> None:
        """Follow a shared database's clock, so that every process agrees on the time."""
        error = self.machine_time() - true_time - timedelta(seconds=seconds_ago)
        if abs(error - self._error) > CLOSE_ENOUGH + timedelta(seconds=seconds_ago):
            self._error = error
        self.is_set = True

    async def sleep(self, until: datetime | None, wake: asyncio.Event) -> None:
        """Return at `until`, when `wake` is set, or sooner: the caller looks again in any case."""
        seconds = (until - self.now()).total_seconds() if until else LONGEST_SLEEP
        with suppress(TimeoutError):
            async with asyncio.timeout(min(seconds, LONGEST_SLEEP)):
                await wake.wait()
