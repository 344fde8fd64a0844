"""Sharing a PostgreSQL database with other processes, and carrying on when one goes."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from datetime import datetime, timedelta
from hashlib import sha256
from time import monotonic
from typing import TYPE_CHECKING

import structlog

from bot.alarms import raise_alarm
from bot.clock import Clock
from bot.courier import Courier
from bot.hearing import Hearing
from bot.link import Link
from bot.loop import Loop
from dispatch.kernel.messages import say
from dispatch.plan.models import Plan
from handlers.desk import Desk
from storage.errors import StorageError

if TYPE_CHECKING:
    from storage.presence import Presence

logger = structlog.get_logger()
LOOK_EVERY = 0.5
GONE_AFTER = 1.0
"""Seconds. Time for a last post to show in the history, or to rejoin a restarted database."""
PLANS_DIFFER_AFTER = timedelta(seconds=5)
"""So that a change of plan can reach every machine first."""
GOOD_SAMPLE = 0.25
"""Seconds. A slower answer from the database says too little about its clock."""
_PLANS_DIFFER = say(
    "Toneout's machines are running different plans",
    "Pages may go to the wrong people. Tell whoever runs Toneout to put one plan on all of them.",
)


class Peers:
    def __init__(
        self,
        presence: "Presence",
        clock: Clock,
        desk: Desk,
        hearing: Hearing,
        link: Link,
        courier: Courier,
        loops: Sequence[Loop],
    ) -> None:
        self._presence = presence
        self._clock = clock
        self._desk = desk
        self._hearing = hearing
        self._link = link
        self._courier = courier
        self._loops = loops
        self._digest_of: tuple[Plan | None, str] = (None, "")
        self._missing_since: dict[int, float] = {}
        self._differ_since: datetime | None = None
        self._overwritten = False
        """The records may follow another process's plan."""
        self._interruptions = 0
        self._chores: set[asyncio.Task[None]] = set()
        self._plans: dict[int, str] = {}
        self.plans_differ = False

    @property
    def running(self) -> set[int]:
        """The other processes."""
        return set(self._plans)

    @property
    def missing(self) -> set[int]:
        """Those that were running, or that hold claims, and are not here."""
        return set(self._missing_since)

    @asynccontextmanager
    async def joined(self) -> AsyncIterator[None]:
        """Comes before any write, since it sets the clock, and lasts until the last is done."""
        await self._look()
        watching = asyncio.create_task(self._watch())
        try:
            yield
        finally:
            watching.cancel()
            await asyncio.gather(watching, return_exceptions=True)

    async def _watch(self) -> None:
        try:
            while True:
                try:
                    await self._look()
                    self._carry_on()
                    await self._presence.listen(LOOK_EVERY, self._wake)
                except Exception as error:
                    self._lose(error)
                    await asyncio.sleep(LOOK_EVERY / 2)
        finally:
            for chore in self._chores:
                chore.cancel()

    async def _look(self) -> None:
        own = await self._digest(self._desk.plan)
        asked_at = monotonic()
        look = await self._presence.look(own, self._link.is_up, self._hearing.is_crowded)
        now = monotonic()
        if now - asked_at < GOOD_SAMPLE or not self._clock.is_set:
            self._clock.set(look.time, (now - asked_at) / 2)
        missing = (self.running | look.claimants | self.missing) - set(look.others)
        self._missing_since = {one: self._missing_since.get(one, now) for one in missing}
        self._plans = {one: other.plan for one, other in look.others.items()}
        self._link.peers = len(self._plans)
        self._hearing.is_covered = any(other.hears for other in look.others.values())
        if self._hearing.peer_is_crowded:
            self._hearing.missed_a_moment()
        self._hearing.peer_is_crowded = any(other.is_crowded for other in look.others.values())
        differs = any(digest not in (own, "") for digest in self._plans.values())
        self._differ_since = (self._differ_since or self._clock.now()) if differs else None
        self._overwritten |= differs

    def _carry_on(self) -> None:
        """Whatever needs a write runs beside the looks, which must never wait behind one."""
        now = monotonic()
        gone = {one for one, since in self._missing_since.items() if now - since >= GONE_AFTER}
        was_cut_off = self._interruptions != self._desk.database.interruptions
        differ = bool(
            self._differ_since and self._clock.now() >= self._differ_since + PLANS_DIFFER_AFTER
        )
        if self._courier.is_paused:
            logger.info("database_regained")
            self._courier.is_paused = False
        plans_changed = differ != self.plans_differ or (
            self._overwritten and not self._differ_since
        )
        if not self._chores and (gone or was_cut_off or plans_changed):
            chore = asyncio.create_task(self._mend(gone, differ))
            self._chores.add(chore)
            chore.add_done_callback(self._chores.discard)

    async def _mend(self, gone: set[int], differ: bool) -> None:
        interruptions = self._desk.database.interruptions
        with suppress(StorageError):  # The next look finds the same to do.
            if gone or interruptions != self._interruptions:
                await self._courier.take_over(gone)
                logger.info("carrying_on", gone=len(gone), others=len(self.running))
                self._interruptions = interruptions
                for one in gone:
                    self._missing_since.pop(one, None)
                self._link.catch_up_again()
                if gone:
                    self._link.count_again()
                self._wake()
            if differ and not self.plans_differ:
                plans = sorted({self._digest_of[1], *self._plans.values()})
                await raise_alarm(self._desk, _PLANS_DIFFER, once=f"plans:{'+'.join(plans)}")
            elif self._overwritten and not self._differ_since:
                await self._desk.adopt_again()
                self._overwritten = False
            self.plans_differ = differ

    def _lose(self, error: Exception) -> None:
        """Without its lock, this process's claims look abandoned, so it makes no more."""
        if not self._courier.is_paused:
            logger.error("database_lost", cause=str(error))
        self._desk.database.interruptions += 1
        self._courier.is_paused = True
        self._missing_since = dict.fromkeys(self._missing_since, monotonic())
        self._hearing.is_covered = False
        self._hearing.missed_a_moment()  # An answer could not have been written.
        self._hearing.hold_timers()

    def _wake(self) -> None:
        for loop in self._loops:
            loop.wake()

    async def _digest(self, plan: Plan) -> str:
        if self._digest_of[0] is not plan:
            self._digest_of = plan, await asyncio.to_thread(_digest, plan)
        return self._digest_of[1]


def _digest(plan: Plan) -> str:
    """Of what the plan means, so that comments and layout make no difference."""
    digest = sha256()
    for code in sorted(plan.centers):
        digest.update(repr(plan.centers[code]).encode())
    return digest.hexdigest()[:16]
