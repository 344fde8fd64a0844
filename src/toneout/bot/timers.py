"""The timer loop: each due record gets a transaction of its own, in order of time."""

from datetime import datetime

from toneout.bot.clock import Clock
from toneout.bot.loop import Loop
from toneout.dispatch.command import Wake
from toneout.dispatch.decide import Decision
from toneout.dispatch.record import earliest
from toneout.handlers.desk import Desk
from toneout.storage import state

BATCH = 50


class Timers(Loop):
    def __init__(self, clock: Clock, desk: Desk) -> None:
        super().__init__(clock)
        self._desk = desk
        self._asleep_until: datetime | None = None
        desk.on_commit.append(self._on_commit)

    async def step(self) -> datetime | None:
        self._asleep_until = None
        while timers := await self._upcoming():
            due = [timer for timer in timers if timer.due_at <= self.clock.now()]
            if not due:
                self._asleep_until = timers[0].due_at
                break
            for timer in due:
                await self._desk.submit(timer.center, Wake(timer.kind, timer.key))
        return self._asleep_until

    async def next_due(self) -> datetime | None:
        return next((timer.due_at for timer in await self._upcoming()), None)

    async def _upcoming(self) -> list[state.Timer]:
        codes = list(self._desk.plan.centers)
        return await self._desk.database.read(lambda db: state.next_timers(db, codes, BATCH))

    def _on_commit(self, _: str, decision: Decision) -> None:
        due = earliest(*(record.due() for record in decision.changed))
        if due and (self._asleep_until is None or due < self._asleep_until):
            self.wake()
