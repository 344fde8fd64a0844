"""The timer loop: each due record gets a transaction of its own, in order of time."""

import asyncio
from datetime import datetime, timedelta

import structlog
from sqlalchemy import Connection

from bot.alarms import raise_alarm
from bot.clock import Clock
from bot.hearing import Hearing
from bot.loop import Loop
from dispatch.decide import Decision
from dispatch.kernel.command import Wake
from dispatch.kernel.messages import say
from dispatch.kernel.record import earliest
from handlers.desk import Desk
from storage import state
from storage.errors import StorageError
from storage.state import Timer

logger = structlog.get_logger()
BATCH = 20
RETRY_AFTER = timedelta(seconds=30)


class Timers(Loop):
    def __init__(self, clock: Clock, desk: Desk, hearing: Hearing) -> None:
        super().__init__(clock)
        self._desk = desk
        self._hearing = hearing
        self._asleep_until: datetime | None = None
        self._set_aside: dict[Timer, datetime] = {}
        """Timers whose rule raised, each with its next try."""
        desk.on_commit.append(self._on_commit)

    async def step(self) -> datetime | None:
        self._asleep_until = None
        while timers := await self._desk.database.read(self.upcoming):
            due = [timer for at, timer in timers if at <= self.clock.now()]
            if not due:
                self._asleep_until = timers[0][0]
                break
            await self._hearing.ready.wait()
            # They join the writer's queue together, so that a flood of receipts cannot starve them.
            for failure in await asyncio.gather(*map(self._fire, due), return_exceptions=True):
                if failure:
                    raise failure
        return self._asleep_until

    def upcoming(self, connection: Connection) -> list[tuple[datetime, Timer]]:
        most = BATCH + len(self._set_aside)
        timers = state.next_timers(connection, list(self._desk.plan.centers), most)
        tries = [(self._set_aside.get(timer, timer.due_at), timer) for timer in timers]
        return sorted(tries, key=lambda pair: pair[0])

    async def _fire(self, timer: Timer) -> None:
        try:
            await self._desk.submit(timer.center, Wake(timer.kind, timer.key))
        except StorageError:
            self._hearing.missed_a_moment()  # An answer could not have been written either.
            raise
        except Exception:
            logger.exception("timer_raised", center=timer.center, kind=timer.kind, key=timer.key)
            is_news = timer not in self._set_aside
            self._set_aside[timer] = self.clock.now() + RETRY_AFTER
            if is_news:
                news = say(
                    f"A clock is stuck: {timer.kind.lower()} {timer.key}".strip(),
                    "Toneout hit a fault of its own. Follow that one up by phone, "
                    "and tell whoever runs Toneout. Everything else is running.",
                )
                await raise_alarm(self._desk, news, timer.center)
        else:
            self._set_aside.pop(timer, None)

    def _on_commit(self, _: str, decision: Decision) -> None:
        due = earliest(*(record.due() for record in decision.changed))
        if due and (self._asleep_until is None or due < self._asleep_until):
            self.wake()
