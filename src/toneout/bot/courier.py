"""The delivery loop: pages first, then notices, then edits, with no recipient delaying another."""

import asyncio
import secrets
from datetime import datetime

from toneout.bot.clock import Clock
from toneout.bot.delivery import Delivery
from toneout.bot.loop import Loop
from toneout.dispatch.decide import Decision
from toneout.dispatch.messages import Urgency
from toneout.dispatch.record import earliest
from toneout.handlers.desk import Desk
from toneout.storage import outbox
from toneout.storage.outbox import Parcel

BATCH = 50
MOST_IN_FLIGHT = {Urgency.NOTICE: 100, Urgency.EDIT: 8}
"""Pages have no limit."""


class Courier(Loop):
    def __init__(self, clock: Clock, desk: Desk, delivery: Delivery) -> None:
        super().__init__(clock)
        self._desk = desk
        self._delivery = delivery
        self._id = secrets.randbits(62)
        self.in_flight: dict[asyncio.Task[None], Urgency] = {}
        desk.on_commit.append(self._on_commit)

    async def take_over(self) -> None:
        await self._desk.database.write(lambda t: outbox.release_abandoned(t.connection, self._id))

    async def step(self) -> datetime | None:
        for parcel in await self._claim(BATCH):
            task = asyncio.create_task(self._delivery.deliver(parcel))
            self.in_flight[task] = parcel.rank
            task.add_done_callback(self._on_done)
        return await self.next_send()

    async def is_sending(self) -> bool:
        return await self._desk.database.read(outbox.any_claimed)

    async def send_in_order(self) -> None:
        """Send all that is due, one at a time, so that a script's transcript is repeatable."""
        while parcels := await self._claim(1):
            await self._delivery.deliver(parcels[0])

    async def _claim(self, most: int) -> list[Parcel]:
        ranks = self._ranks()
        return await self._desk.database.write(
            lambda t: outbox.claim(t.connection, self._id, ranks, self.clock.now(), most)
        )

    async def next_send(self) -> datetime | None:
        ranks = self._ranks()
        soonest = await self._desk.database.read(lambda db: outbox.next_send(db, ranks))
        return earliest(soonest, self._delivery.edits_held_until())

    def _ranks(self) -> list[Urgency]:
        flying = list(self.in_flight.values())
        full = {rank for rank, most in MOST_IN_FLIGHT.items() if flying.count(rank) >= most}
        if self._delivery.edits_held_until():
            full.add(Urgency.EDIT)
        return [rank for rank in Urgency if rank not in full]

    def _on_done(self, task: asyncio.Task[None]) -> None:
        del self.in_flight[task]
        self.wake()

    def _on_commit(self, _: str, decision: Decision) -> None:
        if decision.messages:
            self.wake()
