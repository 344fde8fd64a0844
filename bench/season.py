"""A database with a past: one center's season is played by the real rules, and copied to all."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from sqlalchemy import func, select

from bot.drill.tabletop import Tabletop
from dispatch.kernel.messages import Message
from dispatch.kernel.record import Record
from dispatch.ledger.availability import Release
from dispatch.ledger.duty import Duty
from dispatch.orders.commands import Answer, PlaceOrder
from dispatch.orders.model import Order, find_order
from dispatch.orders.parts import Want
from dispatch.plan.models import CenterPlan, Plan
from storage import log_rows, outbox, state, tables
from storage.database import Database, Transaction

APART = timedelta(hours=6)
YEAR = timedelta(days=365)


async def fill(location: str, plan: Plan, orders_each: int, seasons: int = 1) -> tuple[int, int]:
    """Returns how many orders and log entries there are. Seasons are a year apart."""
    table, messages = _play(next(iter(plan.centers.values())), orders_each)
    played = list(table.saved.values())

    def write(transaction: Transaction) -> tuple[int, int]:
        db, last = transaction.connection, 0
        for code, center in plan.centers.items():
            state.lock_center(db, code, center.timezone)
            for years_ago in reversed(range(seasons)):
                first, *_, last = state.take_numbers(db, orders_each)
                shift, ago = first - 1, YEAR * years_ago
                state.save(
                    db, code, (_moved(one, shift) for one in played if not isinstance(one, Duty))
                )
                entries = [
                    replace(e, at=e.at - ago, center=code, order=e.order and e.order + shift)
                    for e in table.log
                ]
                log_rows.append(db, entries)
            sent = [replace(one, key=f"past:{n}") for n, one in enumerate(messages)]
            outbox.queue(db, code, sent, table.now - timedelta(days=2))
        db.execute(tables.outbox.update().values(send_at=None))
        return last, db.execute(select(func.count()).select_from(tables.log)).scalar_one()

    async with Database.opened(location) as database:
        return await database.write(write)


def _play(plan: CenterPlan, orders: int) -> tuple[Tabletop, list[Message]]:
    """Each order is declined once, filled and released. Also the messages that it left."""
    table = Tabletop(plan, datetime.now(UTC) - APART * (orders + 1))
    desk, messages = plan.dispatchers[0].id, dict[str, Message]()
    for number in range(1, orders + 1):
        decisions = [table.do(PlaceOrder(Want("engine", f"Fire {number}")), desk)]
        for yes in (False, True):
            page = find_order(table.center, number).page
            assert page is not None
            decisions.append(table.do(Answer(number, page.unit, yes), page.holder))
        table.do(Release(find_order(table.center, number).resource or ""), desk)
        table.run_until(table.now + APART)
        messages |= {one.key: one for made in decisions for one in made.messages if one.key}
    return table, list(messages.values())


def _moved(record: Record, shift: int) -> Record:
    if isinstance(record, Order):
        return replace(record, id=record.id + shift, batch=(record.id + shift,))
    return record
