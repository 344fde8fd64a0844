"""What the timer and delivery loops share: work, then sleep until due or woken."""

import asyncio
from abc import ABC, abstractmethod
from datetime import datetime

import structlog

from toneout.bot.clock import Clock

log = structlog.get_logger()
PAUSE_AFTER_FAULT = 0.5


class Loop(ABC):
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._wake = asyncio.Event()
        self._stopping = False

    @abstractmethod
    async def step(self) -> datetime | None:
        """Do what is due, and return when to look again."""

    def wake(self) -> None:
        self._wake.set()

    def stop(self) -> None:
        """End `run` once the step in hand is done."""
        self._stopping = True
        self.wake()

    async def run(self) -> None:
        while not self._stopping:
            self._wake.clear()
            try:
                until = await self.step()
            except Exception:
                log.exception("loop_step_failed", loop=type(self).__name__)
                await asyncio.sleep(PAUSE_AFTER_FAULT)
            else:
                await self.clock.sleep(until, self._wake)
