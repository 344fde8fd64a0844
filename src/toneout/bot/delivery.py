"""One try at one message, and the record of how it went."""

from dataclasses import replace
from datetime import datetime, timedelta

import structlog

from toneout.bot.clock import Clock
from toneout.handlers.desk import Desk
from toneout.handlers.slack import sending
from toneout.handlers.slack.api import SlackApi, SlackFailure, Trouble
from toneout.storage import outbox
from toneout.storage.database import Transaction
from toneout.storage.outbox import Parcel

log = structlog.get_logger()


class Delivery:
    def __init__(self, clock: Clock, desk: Desk, api: SlackApi) -> None:
        self._clock = clock
        self._desk = desk
        self._api = api
        self._edits_held_until: datetime | None = None

    def edits_held_until(self) -> datetime | None:
        held = self._edits_held_until
        return held if held and held > self._clock.now() else None

    async def deliver(self, parcel: Parcel) -> None:
        posted, error = None, None
        try:
            if parcel.ts:
                await sending.edit(self._api, parcel)
            elif not parcel.message.stale:
                posted = await sending.post(self._api, parcel)
        except SlackFailure as failure:
            log.warning("delivery_failed", message=parcel.id, error=failure.code)
            if failure.trouble is not Trouble.UNREACHABLE:
                again = self._clock.now() + timedelta(seconds=failure.retry_after or 2)
                await self._desk.database.write(
                    lambda t: outbox.release(t.connection, parcel, send_at=again)
                )
                return
            error = failure.code

        def record(transaction: Transaction) -> None:
            if (receipt := parcel.message.receipt) and (posted or error):
                at = sending.instant_of(posted.ts) if posted else None
                receipt = replace(receipt, posted_at=at, error=error or "")
                self._desk.within(transaction, parcel.center, receipt)
            where = vars(posted) if posted else {}
            outbox.finish(transaction.connection, parcel, parcel.revision, error=error, **where)

        await self._desk.database.write(record)
