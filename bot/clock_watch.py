"""Noticing that the clock has been set while the bot runs."""

from datetime import timedelta

import structlog

from bot.clock import Clock
from bot.hearing import Hearing
from dispatch.mending.clock import LEAST_STEP, ClockStepped
from handlers.desk import Desk
from storage.errors import StorageError

logger = structlog.get_logger()


class ClockWatch:
    def __init__(self, clock: Clock, desk: Desk, hearing: Hearing) -> None:
        self._clock = clock
        self._desk = desk
        self._hearing = hearing
        self._last: tuple[timedelta, bool] | None = None
        self._untold: list[tuple[str, timedelta]] = []

    def look(self) -> bool:
        """Whether there is a step to put right."""
        offset, is_set = self._clock.offset(), self._clock.is_set
        last, self._last = self._last, (offset, is_set)
        # Taking the database's time for the first time is no step.
        if last and last[1] == is_set and abs(by := offset - last[0]) >= LEAST_STEP:
            logger.warning("clock_stepped", seconds=round(by.total_seconds()))
            self._hearing.missed_a_moment()
            self._untold += [(code, by) for code in self._desk.plan.centers]
        return bool(self._untold)

    async def put_right(self) -> None:
        """Raises StorageError, and goes on from there when it is called again."""
        while self._untold:
            code, by = self._untold[0]
            try:
                await self._desk.submit(code, ClockStepped(by))
            except StorageError:
                raise
            except Exception:
                logger.exception("clock_step_raised", center=code)
            del self._untold[0]
