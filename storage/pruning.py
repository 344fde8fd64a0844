"""Deleting what has done its work: delivered messages, and the keys of old inputs."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, func, select

from storage.parcels import UNREADABLE
from storage.tables import inputs, outbox

KEPT = timedelta(days=30)
BATCH = 500
_c = outbox.c


def spent_messages(
    connection: Connection, now: datetime, in_use: Mapping[str, Collection[str]]
) -> list[int]:
    """`in_use` has each center's keys that may yet be edited. A center not in it keeps them all."""
    rows = connection.execute(
        select(_c.id, _c.center, _c.key).where(
            _c.created_at < now - KEPT,
            _c.send_at.is_(None),
            ~func.coalesce(_c.error, "").startswith(UNREADABLE),
        )
    )
    return [id for id, code, key in rows if not key or key not in in_use.get(code, [key])]


def delete_messages(connection: Connection, ids: Sequence[int]) -> None:
    connection.execute(delete(outbox).where(_c.id.in_(ids), _c.send_at.is_(None)))


def spent_inputs(connection: Connection, now: datetime) -> list[str]:
    """A DM is read as far back as a message is kept, and a reply with no key would act anew."""
    oldest = connection.scalar(select(func.min(_c.created_at)).where(_c.channel.startswith("D")))
    before = min(now - KEPT, (oldest or now) - timedelta(days=1))
    is_reply = inputs.c.key.startswith("message:")
    spent = (inputs.c.at < before) | (~is_reply & (inputs.c.at < now - KEPT))
    return list(connection.scalars(select(inputs.c.key).where(spent)))


def delete_inputs(connection: Connection, keys: Sequence[str]) -> None:
    connection.execute(delete(inputs).where(inputs.c.key.in_(keys)))
