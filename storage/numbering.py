"""The counter of order numbers. The log cannot be changed, so it vouches for the counter."""

from sqlalchemy import BigInteger, Connection, bindparam, case, cast, func, select
from sqlalchemy.dialects.postgresql import insert  # SQLite takes the same ON CONFLICT.

from storage.tables import counters, log

# SQLite lets a column hold text, which the cast makes 0.
_COUNTED = cast(counters.c.value, BigInteger)
_LOGGED = select(func.coalesce(cast(func.max(log.c.order), BigInteger), 0)).scalar_subquery()
_COUNT = bindparam("count", type_=BigInteger)
TAKE = (
    insert(counters)
    .values(name="order", value=_LOGGED + _COUNT)
    .on_conflict_do_update(
        index_elements=["name"],
        set_={"value": case((_COUNTED > _LOGGED, _COUNTED), else_=_LOGGED) + _COUNT},
    )
    .returning(counters.c.value)
)
"""Gives the last of the next `count` numbers, and none that an order has had."""
_BOTH = select(select(_COUNTED).where(counters.c.name == "order").scalar_subquery(), _LOGGED)


def is_behind(connection: Connection) -> bool:
    counted, logged = connection.execute(_BOTH).one()
    return bool((counted or 0) < logged)


def put_right(connection: Connection) -> int:
    """Returns the next order's number."""
    return int(connection.execute(TAKE, {"count": 0}).scalar_one()) + 1
