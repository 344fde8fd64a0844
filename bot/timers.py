"""The timer loop: each due record gets a transaction of its own, in order of time.

While DMs are read for one of a center's timers, the rest of that center's wait, and no other's.
"""

import asyncio
from datetime import datetime, timedelta
from functools import partial
from time import monotonic

import structlog
from sqlalchemy import Connection

from bot.alarms import raise_alarm
from bot.clock import Clock
from bot.clock_watch import ClockWatch
from bot.hearing import Hearing
from bot.loop import Loop
from bot.silence import Silence
from dispatch.decide import Decision
from dispatch.kernel.command import Wake
from dispatch.kernel.messages import say
from dispatch.kernel.record import earliest
from handlers.desk import Desk
from storage import state
from storage.database import Transaction
from storage.errors import StorageError
from storage.state import Timer

logger = structlog.get_logger()
BATCH = 20
WATCH_EVERY = 1.0
RETRY_AFTER = timedelta(seconds=30)
LONGEST_HOLD = 3.0
"""Seconds that a center's due timers may wait for Slack's history, in all."""


class Timers(Loop):
    def __init__(self, clock: Clock, desk: Desk, hearing: Hearing, silence: Silence) -> None:
        super().__init__(clock)
        self._desk = desk
        self._hearing = hearing
        self._silence = silence
        self._watch = ClockWatch(clock, desk, hearing)
        self._held: set[str] = set()
        self._held_since: dict[str, float] = {}
        self._reading: set[asyncio.Task[None]] = set()
        self._asleep_until: datetime | None = None
        self._set_aside: dict[Timer, datetime] = {}
        """Timers whose rule raised, each with its next try."""
        desk.on_commit.append(self._on_commit)

    async def run(self) -> None:
        watching = asyncio.create_task(self._watch_the_clock())
        try:
            await super().run()
        finally:
            for task in (watching, *self._reading):
                task.cancel()

    async def _watch_the_clock(self) -> None:
        while True:
            if self._watch.look():
                self.wake()
            await asyncio.sleep(WATCH_EVERY)

    async def step(self, *, in_order: bool = False) -> datetime | None:
        """`in_order` waits for each reading of DMs, so that a script's transcript is repeatable."""
        self._asleep_until = None
        while True:
            if self._watch.look():
                self._set_aside.clear()
                await self._watch.put_right()
            held = frozenset(self._held)
            timers = await self._desk.database.read(partial(self.upcoming, but=held))
            due = [timer for at, timer in timers if at <= self.clock.now()]
            behind = held | {timer.center for timer in due}
            self._held_since = {c: at for c, at in self._held_since.items() if c in behind}
            if not due:
                self._asleep_until = timers[0][0] if timers else None
                return self._asleep_until
            await self._hearing.ready.wait()
            if self._watch.look():
                continue
            # They join the writer's queue together, so that a flood of receipts cannot starve them.
            holding = set[str]()
            fired = (self._fire(timer, holding) for timer in due)
            for failure in await asyncio.gather(*fired, return_exceptions=True):
                if failure:
                    raise failure
            if in_order:
                await asyncio.gather(*self._reading)

    def upcoming(
        self, connection: Connection, but: frozenset[str] = frozenset()
    ) -> list[tuple[datetime, Timer]]:
        most = BATCH + len(self._set_aside)
        codes = [code for code in self._desk.plan.centers if code not in but]
        timers = state.next_timers(connection, codes, most)
        tries = [(self._set_aside.get(timer, timer.due_at), timer) for timer in timers]
        return sorted(tries, key=lambda pair: pair[0])

    async def _fire(self, timer: Timer, holding: set[str]) -> None:
        """`holding` gathers the centers whose later timers in this batch must wait."""

        def work(transaction: Transaction) -> dict[str, str]:
            if timer.center in holding:
                transaction.abandoned = True
                return {}
            decision = self._desk.within(transaction, timer.center, Wake(timer.kind, timer.key))
            unread = {}
            if self._time_to_read(timer.center) > 0:
                plan = self._desk.center(timer.center)
                unread = self._silence.unread(transaction.connection, plan, decision, timer.due_at)
            if unread:
                holding.add(timer.center)
            transaction.abandoned = bool(unread) or not decision.has_effect
            return unread

        try:
            if unread := await self._desk.database.write(work):
                self._hold(timer.center, unread)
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
            if timer.center not in holding:
                self._set_aside.pop(timer, None)

    def _time_to_read(self, center: str) -> float:
        now = monotonic()
        return self._held_since.get(center, now) + LONGEST_HOLD - now

    def _hold(self, center: str, unread: dict[str, str]) -> None:
        async def read() -> None:
            try:
                await self._silence.read(unread, self._time_to_read(center))
            except Exception:
                logger.exception("history_raised", center=center)
            finally:
                self._held.discard(center)
                self.wake()

        self._held.add(center)
        self._held_since.setdefault(center, monotonic())
        task = asyncio.create_task(read())
        self._reading.add(task)
        task.add_done_callback(self._reading.discard)

    def _on_commit(self, _: str, decision: Decision) -> None:
        due = earliest(*(record.due() for record in decision.changed))
        if due and (self._asleep_until is None or due < self._asleep_until):
            self.wake()
