"""The one source of time."""

import asyncio
from contextlib import suppress
from datetime import UTC, datetime

LONGEST_SLEEP = 30.0
"""Seconds. Waking this often bounds the harm when the machine's clock is set."""


class Clock:
    def now(self) -> datetime:
        return datetime.now(UTC)

    async def sleep(self, until: datetime | None, wake: asyncio.Event) -> None:
        """Return at `until`, when `wake` is set, or sooner: the caller looks again in any case."""
        seconds = (until - self.now()).total_seconds() if until else LONGEST_SLEEP
        with suppress(TimeoutError):
            async with asyncio.timeout(min(seconds, LONGEST_SLEEP)):
                await wake.wait()
