"""Moving stored state to the names, and the channel, that an edited plan gives it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection, Table, delete, func, select, update

from dispatch.editing.renames import Rename, Renames
from dispatch.editing.respelling import Respelling
from dispatch.kernel.command import codec
from dispatch.kernel.messages import Message, Urgency, say
from dispatch.kernel.record import Record
from dispatch.plan.models import CenterPlan
from storage import outbox as outbox_rows
from storage import state
from storage.parcels import parcel_of
from storage.tables import centers, log, outbox, records

_ASIDE = ":aside:"
"""No name has a colon. Rows wait under this while others take their place in a unique index."""


def exchange_codes(connection: Connection, rename: Rename) -> None:
    """The caller holds both centers' locks. The log keeps the old code."""
    for table in (records, outbox):
        for old, new in ((rename.now, _ASIDE), (rename.was, rename.now), (_ASIDE, rename.was)):
            connection.execute(update(table).where(table.c.center == old).values(center=new))
    if connection.scalar(select(records.c.id).where(records.c.center == rename.was).limit(1)):
        return
    connection.execute(delete(centers).where(centers.c.code == rename.was))


def note(connection: Connection, code: str, renames: Sequence[Rename]) -> None:
    last = connection.scalar(select(func.max(log.c.id))) or 0
    made = (state.fetch(connection, code, Renames, "") or Renames()).made
    stamped = (replace(one, after_entry=last) for one in renames)
    state.save(connection, code, [Renames((*made, *stamped))])


def respell(connection: Connection, code: str, renames: Sequence[Rename]) -> None:
    """Archived records too, since an old order can be reopened. Each keeps its row."""
    respelling = Respelling(renames)
    changes = {}
    for row in connection.execute(select(records).where(records.c.center == code)).all():
        try:
            shape = codec(Record.by_kind[row.kind])
            record = shape.validate_json(row.body)
        except (KeyError, ValueError):
            continue  # It is reported when it is next loaded.
        if (respelled := respelling.of(record)) != record:
            changes[row.id] = {"key": respelled.key, "body": shape.dump_json(respelled).decode()}
    _rewrite(connection, records, changes)
    keyed = select(outbox.c.id, outbox.c.key).where(outbox.c.center == code, outbox.c.key != "")
    keys = {row.id: (row.key, respelling.key(row.key)) for row in connection.execute(keyed)}
    _rewrite(connection, outbox, {n: {"key": new} for n, (old, new) in keys.items() if new != old})


def _rewrite(connection: Connection, table: Table, changes: dict[int, dict[str, str]]) -> None:
    for row in changes:
        connection.execute(update(table).where(table.c.id == row).values(key=f"{_ASIDE}{row}"))
    for row, values in changes.items():
        connection.execute(update(table).where(table.c.id == row).values(values))


def follow_channel(
    connection: Connection, plan: CenterPlan, messages: Iterable[Message], now: datetime
) -> None:
    """A card that is in another channel gives up its key, so that it is posted afresh in this."""
    code, channel = plan.code, plan.channel
    keys = [one.key for one in messages if one.key and one.to == channel]
    elsewhere = select(outbox).where(
        outbox.c.center == code, outbox.c.key.in_(keys), outbox.c.recipient != channel
    )
    for row in connection.execute(elsewhere).all():
        key = f"moved:{row.id}"
        connection.execute(update(outbox).where(outbox.c.id == row.id).values(key=key))
        headline = parcel_of(row).message.content.headline
        left = say("This card has moved to the center's new channel", f"It last said: {headline}")
        outbox_rows.queue(
            connection, code, [Message(row.recipient, left, Urgency.EDIT, key, stale=True)], now
        )
