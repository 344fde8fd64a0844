"""The outbox's rows: messages waiting to go, and where those that went can be edited."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    Row,
    Text,
    bindparam,
    case,
    cast,
    func,
    null,
    select,
    update,
)
from sqlalchemy.dialects.postgresql import insert  # SQLite takes the same ON CONFLICT.

from dispatch.kernel.command import Command, Receipt, codec
from dispatch.kernel.messages import UNDER, Content, Message, Urgency
from dispatch.kernel.record import earliest
from storage.tables import outbox

_c = outbox.c
_row = insert(outbox).values(revision=1, attempts=0, in_doubt=False, reported=False)
_same = _c.content == _row.excluded.content
# A second message under one key replaces the first, which is how edits merge.
_QUEUE = _row.on_conflict_do_update(
    index_elements=["center", "key"],
    set_={
        "content": _row.excluded.content,
        "stale": _row.excluded.stale,
        "worth_until": _row.excluded.worth_until,
        "revision": case((_same, _c.revision), else_=_c.revision + 1),
        "send_at": case(
            (_same, _c.send_at), else_=func.coalesce(_c.send_at, _row.excluded.send_at)
        ),
    },
)
_rank = case((_c.ts.is_(None), _c.urgency), else_=int(Urgency.EDIT))
# Notices to one recipient go in order, so they share a lane. Every page and edit has its own, and
# so has a notice that is reported as held up: those behind it must get their chance to be reported.
_in_line = (_rank == int(Urgency.NOTICE)) & ~_c.reported
_lane = case((_in_line, _c.recipient), else_=cast(_c.id, Text))
_lane_heads = select(func.min(_c.id)).where(_c.send_at.is_not(None)).group_by(_lane)
_waiting = (
    _c.id.in_(_lane_heads),
    _c.claimed_by.is_(None),
    _rank.in_(bindparam("ranks", expanding=True)),
)


def _claiming(*wanted: ColumnElement[bool]) -> Executable:
    due = (
        select(_c.id)
        .where(*wanted, _c.send_at <= bindparam("now"))
        .order_by(_rank, _c.id)
        .limit(bindparam("most"))
        .correlate(None)
        .with_for_update(skip_locked=True)
    )
    return (
        update(outbox)
        .where(_c.id.in_(due))
        .values(claimed_by=bindparam("courier"), attempts=_c.attempts + 1)
        .returning(outbox)
    )


_CLAIM = _claiming(*_waiting)
_CLAIM_PAGES = _claiming(_c.claimed_by.is_(None), _rank == int(Urgency.PAGE))
_HELD = (
    select(_c.id)
    .where(_c.id == bindparam("id"), _c.claimed_by == bindparam("courier"))
    .with_for_update()
)
_RELEASE = update(outbox).where(_c.id == bindparam("parcel")).values(claimed_by=None)
_FINISH = _RELEASE.values(
    send_at=case((_c.revision == bindparam("sent"), null()), else_=_c.send_at)
)
_NEXT = select(func.min(_c.send_at)).where(*_waiting)


@dataclass(frozen=True)
class Parcel:
    """A message in the outbox, with the state of its delivery."""

    id: int
    center: str
    message: Message
    created_at: datetime
    revision: int
    attempts: int
    in_doubt: bool
    """An earlier try may have been posted."""
    failing_since: datetime | None
    reported: bool
    channel: str | None
    ts: str | None

    @property
    def rank(self) -> Urgency:
        return Urgency.EDIT if self.ts else self.message.urgency

    @property
    def marker(self) -> str:
        """With the time, so that it differs from an ID that a restored backup hands out again."""
        return f"{self.id}-{self.created_at.timestamp():.6f}"


def queue(connection: Connection, center: str, messages: Sequence[Message], now: datetime) -> None:
    rows = [
        {
            "center": center,
            "key": message.key or None,
            "recipient": message.to,
            "thread": message.thread,
            "content": codec(Content).dump_json(message.content, exclude_defaults=True).decode(),
            "receipt": message.receipt.encode() if message.receipt else None,
            "urgency": int(message.urgency),
            "stale": message.stale,
            "relay": message.relay,
            "worth_until": message.worth_until,
            "created_at": now,
            "send_at": now,
        }
        for message in messages
    ]
    if rows:
        connection.execute(_QUEUE, rows)


def claim(
    connection: Connection, courier: int, ranks: Sequence[Urgency], now: datetime, most: int
) -> list[Parcel]:
    """A claim is committed before the send, so that a crash leaves a trace of the attempt."""
    values = {"courier": courier, "ranks": [int(rank) for rank in ranks], "now": now, "most": most}
    return _claimed(connection, connection.execute(_CLAIM, values).all())


def claim_pages(connection: Connection, courier: int, now: datetime, most: int) -> list[Parcel]:
    """As `claim`, but cheaper: no page waits behind another, so the lanes can be ignored."""
    values = {"courier": courier, "now": now, "most": most}
    return _claimed(connection, connection.execute(_CLAIM_PAGES, values).all())


def _claimed(connection: Connection, rows: Sequence[Row[Any]]) -> list[Parcel]:
    parcels = [_threaded(connection, _parcel(row)) for row in rows]
    return sorted(parcels, key=lambda parcel: (parcel.rank, parcel.id))


def _threaded(connection: Connection, parcel: Parcel) -> Parcel:
    """Settled at the first try, so that a second looks for it in the same place."""
    if not parcel.message.thread.startswith(UNDER):
        return parcel
    key = parcel.message.thread.removeprefix(UNDER)
    ts = connection.scalar(select(_c.ts).where(_c.center == parcel.center, _c.key == key)) or ""
    connection.execute(update(outbox).where(_c.id == parcel.id).values(thread=ts))
    return replace(parcel, message=replace(parcel.message, thread=ts))


def next_send(connection: Connection, ranks: Sequence[Urgency]) -> datetime | None:
    soonest: datetime | None = connection.scalar(_NEXT, {"ranks": [int(r) for r in ranks]})
    return soonest


def next_work(connection: Connection) -> datetime | None:
    """When the courier next has something to do; in the past while a message is in flight."""
    claimed = select(func.min(_c.send_at)).where(
        _c.send_at.is_not(None), _c.claimed_by.is_not(None)
    )
    return earliest(connection.scalar(claimed), next_send(connection, list(Urgency)))


def backlog(connection: Connection) -> tuple[int, datetime | None]:
    """How many messages wait, and since when the worst has been failing or due."""
    since = func.min(func.coalesce(_c.failing_since, _c.send_at))
    count, oldest = connection.execute(
        select(func.count(), since).where(_c.send_at.is_not(None))
    ).one()
    return count, oldest


def paged_since(connection: Connection, since: datetime) -> dict[str, str]:
    """Each DM that has had a page or a card since then, with the first one's `ts`."""
    rows = connection.execute(
        select(_c.channel, func.min(_c.ts))
        .where(_c.created_at >= since, _c.channel.startswith("D"))
        .where((_c.urgency == int(Urgency.PAGE)) | _c.key.is_not(None))
        .group_by(_c.channel)
        .order_by(func.max(_c.id).desc())
    )
    return dict(rows.all())


def release_abandoned(
    connection: Connection, courier: int, sending: Collection[int], gone: Collection[int] | None
) -> None:
    """Free the claims of processes that are `gone`, and the courier's own that it is not `sending`.

    None means every other process. Whatever was being posted under a claim may have gone.
    """
    theirs = _c.claimed_by != courier if gone is None else _c.claimed_by.in_(gone)
    forgotten = (_c.claimed_by == courier) & _c.id.not_in(sending)
    connection.execute(
        update(outbox)
        .where(_c.send_at.is_not(None), theirs | forgotten)
        .values(claimed_by=None, in_doubt=_c.ts.is_(None))
    )


def is_held(connection: Connection, courier: int, parcel: Parcel) -> bool:
    """Whether the claim still stands. If so, it does until the transaction ends."""
    return connection.scalar(_HELD, {"id": parcel.id, "courier": courier}) is not None


def finish(connection: Connection, parcel: Parcel, revision: int, **values: Any) -> None:
    """Done, unless the content has moved on from `revision` meanwhile."""
    done = {"attempts": 0, "in_doubt": False, "failing_since": None, "error": None}
    connection.execute(_FINISH, done | values | {"parcel": parcel.id, "sent": revision})


def release(connection: Connection, parcel: Parcel, **values: Any) -> None:
    connection.execute(_RELEASE, values | {"parcel": parcel.id})


def posted_as(connection: Connection, channel: str, ts: str) -> Parcel | None:
    row = (connection.execute(select(outbox).where(_c.ts == ts, _c.channel == channel))).first()
    return _parcel(row) if row else None


def _parcel(row: Row[Any]) -> Parcel:
    receipt = Command.decode(row.receipt) if row.receipt else None
    assert receipt is None or isinstance(receipt, Receipt)
    message = Message(
        to=row.recipient,
        content=codec(Content).validate_json(row.content),
        urgency=Urgency(row.urgency),
        key=row.key or "",
        stale=row.stale,
        receipt=receipt,
        thread=row.thread,
        worth_until=row.worth_until,
        relay=row.relay,
    )
    return Parcel(
        row.id,
        row.center,
        message,
        row.created_at,
        row.revision,
        row.attempts,
        row.in_doubt,
        row.failing_since,
        row.reported,
        row.channel,
        row.ts,
    )
