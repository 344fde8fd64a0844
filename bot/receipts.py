"""What follows from one try at a message: its row, its next try, and who is told."""

from dataclasses import replace
from datetime import datetime, timedelta

from sqlalchemy import Connection

from bot.delivery import Dropped, Failed, Result, Sent
from dispatch.kernel.center import CENTER
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Urgency
from dispatch.paging.reaching import Muted, Undelivered
from handlers.slack.api import Trouble
from handlers.slack.sending import instant_of
from storage import outbox
from storage.outbox import Parcel

PATIENCE = {Urgency.PAGE: timedelta(seconds=10), Urgency.NOTICE: timedelta(minutes=1)}
"""How late a message may run before a person is told. An edit is only ever tried again."""
LONGEST_PAUSE = {Urgency.PAGE: 5.0, Urgency.NOTICE: 30.0, Urgency.EDIT: 30.0}
GIVE_UP_AFTER = timedelta(days=1)


def record(connection: Connection, parcel: Parcel, result: Result, now: datetime) -> list[Command]:
    """Update the row, and return the commands that must commit with it."""
    match result:
        case Dropped():
            outbox.finish(connection, parcel, parcel.revision)
            return []
        case Sent():
            return _sent(connection, parcel, result)
        case Failed(trouble=Trouble.GONE) if parcel.ts:
            outbox.release(connection, parcel, ts=None, channel=None, worth_until=None)
            return []
        case Failed():
            return _failed(connection, parcel, result, now)


def _sent(connection: Connection, parcel: Parcel, sent: Sent) -> list[Command]:
    where = vars(sent.posted) if sent.posted else {}
    outbox.finish(connection, parcel, parcel.revision if sent.current else 0, **where)
    message, commands = parcel.message, list[Command]()
    if sent.posted and message.receipt:
        at = instant_of(sent.posted.ts)
        commands.append(replace(message.receipt, posted_at=at, muted=sent.muted))
    if (seen := sent.observation) and message.receipt:
        commands.append(replace(message.receipt, posted_at=seen.at, found=seen.indices))
    if sent.handed_to and message.receipt:
        commands.append(message.receipt)
    if sent.muted:
        commands.append(Muted(message.to, message.content))
    return commands


def _failed(connection: Connection, parcel: Parcel, failed: Failed, now: datetime) -> list[Command]:
    message, since = parcel.message, parcel.failing_since or now
    is_broken = failed.trouble is Trouble.BROKEN
    final = (
        failed.trouble in (Trouble.UNREACHABLE, Trouble.BAD_BLOCKS, Trouble.GONE)
        or (is_broken and parcel.rank is Urgency.PAGE and message.worth_until is not None)
        or now - since > GIVE_UP_AFTER
    )
    again_at = now + _pause(parcel, failed)
    patience = PATIENCE.get(parcel.rank)
    is_late = patience is not None and (is_broken or again_at - parcel.created_at > patience)
    # A card whose channel has gone is reported at every change, to keep its stand-in current.
    tells = (final or (is_late and not parcel.reported)) and not message.relay and not message.stale
    values = {"error": failed.error, "reported": parcel.reported or tells}
    if final:
        outbox.finish(connection, parcel, parcel.revision, **values)
    else:
        paced = failed.trouble is Trouble.LIMITED and parcel.rank is Urgency.EDIT
        timing = {"send_at": again_at, "failing_since": None if paced else since}
        outbox.release(connection, parcel, in_doubt=failed.in_doubt, **timing, **values)
    commands = list[Command]()
    receipt = None if message.to.startswith(CENTER) else message.receipt
    if final and receipt and not parcel.ts:
        commands.append(replace(receipt, error=failed.error))
    if tells:
        commands.append(
            Undelivered(
                message.to,
                message.content,
                failed.error,
                message.key,
                is_page=parcel.rank is Urgency.PAGE,
                final=final,
                again=parcel.reported,
                has_receipt=receipt is not None,
            )
        )
    return commands


def _pause(parcel: Parcel, failed: Failed) -> timedelta:
    """After an unknown outcome, long enough for the post to show in the history."""
    if failed.trouble is Trouble.BROKEN:
        return timedelta(seconds=max(LONGEST_PAUSE.values()))
    backoff = min(2 ** min(parcel.attempts, 10) / 4, LONGEST_PAUSE[parcel.rank])
    return timedelta(seconds=failed.retry_after or max(backoff, 1.0 if failed.in_doubt else 0))
