"""What the loops share: work, sleep until due or woken, and a new start after any fault."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from datetime import datetime
from time import monotonic

import structlog

from bot.alarms import raise_alarm
from bot.clock import Clock
from dispatch.kernel.messages import say
from handlers.desk import Desk
from storage.errors import StorageError

logger = structlog.get_logger()
PAUSE_AFTER_FAULT = 0.5
LONGEST_PAUSE = 10.0


def supervise(
    name: str, run: Callable[[], Awaitable[None]], desk: Desk, first_pause: float
) -> asyncio.Task[None]:
    """Start `run`, and start it again whenever it raises, until the task is cancelled."""

    async def keep_running() -> None:
        pause = first_pause
        while True:
            began = monotonic()
            try:
                return await run()
            except (Exception, asyncio.CancelledError):
                if task.cancelling():  # Otherwise only something that it awaited was cancelled.
                    raise
                logger.exception("loop_restarted", loop=name)
            news = say(
                f"Toneout hit a fault of its own, and restarted one of its parts ({name})",
                "Tell whoever runs Toneout. Its log has the cause.",
            )
            await raise_alarm(desk, news, once=f"loop:{name}")
            pause = first_pause if monotonic() - began > LONGEST_PAUSE else pause
            await asyncio.sleep(pause)
            pause = min(pause * 2, LONGEST_PAUSE)

    task = asyncio.create_task(keep_running())
    return task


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
