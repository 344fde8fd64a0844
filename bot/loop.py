"""What the timer and delivery loops share: work, then sleep until due or woken."""

import asyncio
from abc import ABC, abstractmethod
from datetime import datetime

import structlog

from bot.clock import Clock
from storage.errors import StorageError

logger = structlog.get_logger()
PAUSE_AFTER_FAULT = 0.5


class Loop(ABC):
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._wake = asyncio.Event()

    @abstractmethod
    async def step(self) -> datetime | None:
        """Do what is due, and return when to look again."""

    def wake(self) -> None:
        self._wake.set()

    async def run(self) -> None:
        while True:
            self._wake.clear()
            try:
                until = await self.step()
            except StorageError as error:
                logger.error("write_failed", cause=str(error))
                await asyncio.sleep(PAUSE_AFTER_FAULT)
            except Exception:
                logger.exception("loop_step_failed", loop=type(self).__name__)
                await asyncio.sleep(PAUSE_AFTER_FAULT)
            else:
                await self.clock.sleep(until, self._wake)
