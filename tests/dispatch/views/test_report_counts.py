"""The report and the audit, which read the log as a digest, over a seeded history."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from random import Random

from bot.drill.tabletop import Tabletop
from dispatch.kernel.log import DigestQuery, LogEntry
from dispatch.language.refusal import Refusal
from dispatch.ledger.availability import Release
from dispatch.orders.commands import Answer, Cancel, Extend, PlaceOrder, Undo
from dispatch.orders.model import Order
from dispatch.orders.parts import Want
from dispatch.views.fairness import REPORT_EVENTS, Period, Report, UnitRecord, report
from handlers.reports.charts import audit_lines
from storage import log_rows, state
from storage.database import Database
from tests.floor import LIFC, plan

START = datetime(2026, 10, 29, 20, tzinfo=UTC)
CLOSINGS = ("filled", "unable_to_fill", "cancelled")


@cache
def played(seed):
    random = Random(seed)
    table = Tabletop(plan().centers["LIFC"], START)
    signs = [one.call_sign for unit in table.plan.units.values() for one in unit.resources]
    for _ in range(300):
        recent = table.center.all(Order)[-3:]
        steps = [PlaceOrder(Want("engine", "Ash", agency=random.choice(["", "", "BLM"])))]
        steps += [Release(random.choice(signs)) for _ in range(3)]
        steps += [random.choice([Cancel, Extend, Undo, Undo])(one.id) for one in recent[-2:]]
        steps += [
            Answer(one.id, one.page.unit, yes, recorded=True)
            for one in recent
            for yes in (True, False)
            if one.page
        ]
        with suppress(Refusal):
            table.do(random.choice(steps), table.plan.dispatchers[0].id)
        wait = random.choice([0, 0, 0, 1, 1, 1, 4, 11, 11, 300]) * random.uniform(1, 1.1)
        table.run_until(table.now + timedelta(minutes=wait))
    # The tabletop delivers every page, so some silences are retold as pages that were lost.
    lost = ("silent", "silent", "undelivered", "outage")
    log = [replace(e, event=random.choice(lost)) if e.event == "silent" else e for e in table.log]
    return log, table.now


def plain_count(log, period):
    """One order at a time, and one assignment at a time."""
    start, end = period.span
    rows, closings = {unit: UnitRecord(unit) for unit in LIFC}, []
    for placed in (e for e in log if e.event == "placed" and start <= e.at < end):
        own = [e for e in log if e.order == placed.order]
        last = [
            e
            for e in own
            if e.event in ("placed", "extended", *CLOSINGS)
            or (e.event == "undone" and "turn" in e.facts)
        ][-1]
        closings.append(last)
        turns = {e.facts["turn"]: e for e in own if "turn" in e.facts}.values()
        for turn in turns:
            row = rows[turn.unit]
            row.offers += turn.event not in ("withdrawn", "undone")
            row.fills += (turn.event, last.event) == ("accepted", "filled")
            row.declines += turn.event == "declined"
            row.silences += turn.event in ("silent", "cut_short")
            row.unreached += turn.event in ("undelivered", "outage")
        for unit in {e.unit for e in own if e.event == "passed"} - {e.unit for e in turns}:
            rows[unit].skips += 1
    statuses = [e for e in log if e.event == "status"]
    for n, began in enumerate(statuses):
        if began.facts["status"] == "assigned":
            later = (e for e in statuses[n + 1 :] if e.facts["resource"] == began.facts["resource"])
            until = next((e.at for e in later), period.now)
            span = min(until, end) - max(began.at, start)
            rows[began.unit].days_assigned += max(span / timedelta(days=1), 0)
    fills = [e.facts for e in closings if e.event == "filled"]
    return Report(
        "LIFC",
        period.first,
        period.last,
        [replace(row, days_assigned=round(row.days_assigned, 1)) for row in rows.values()],
        len(closings),
        sum(e.event in ("filled", "unable_to_fill") for e in closings),
        sum(fill["in_time"] for fill in fills),
        [fill["seconds"] / 60 for fill in fills],
    )


async def digest_of(log, location):
    async with Database.opened(location) as database:
        await database.write(lambda transaction: log_rows.append(transaction.connection, log))
        return await database.read(
            lambda db: log_rows.digest(db, DigestQuery("LIFC", REPORT_EVENTS))
        )


async def test_the_report_equals_a_plain_count_for_every_period(database):
    log, now = played(seed=1)
    seen = Counter(entry.event for entry in log)
    assert all(seen[event] for event in ("undone", "extended", "passed", "outage", *CLOSINGS))
    digest = await digest_of([*log, *(replace(e, center="NEXT") for e in log)], database)
    zone = plan().centers["LIFC"].zone
    days = [START.date() + timedelta(days=n) for n in range(-1, (now - START).days + 3)]
    for period in (Period(a, b, zone, now) for a in days for b in days if a <= b):
        assert report("LIFC", LIFC, digest, period) == plain_count(log, period)


async def test_a_digest_keeps_odd_text_exact_times_and_the_order_of_writing(database):
    odd = 'Cañon "1", \\ ]\n🔥'
    log = [
        LogEntry(START + timedelta(microseconds=120), "LIFC", "", "", "placed", "", 2**40, odd),
        LogEntry(START, "LIFC", "", "", "passed", "", facts={odd: [odd, 0.1, None, True]}),
    ]
    wanted = [(e.at, e.event, e.order, e.unit, e.facts) for e in log]
    assert list(await digest_of(log, database)) == wanted


async def test_a_center_with_no_history_has_an_empty_digest(database):
    assert list(await digest_of([], database)) == []


async def test_the_audit_follows_moves_taken_back_and_quotes_the_one_that_is_wrong(database):
    log, now = played(seed=1)
    assert sum(entry.event == "restore" for entry in log) > 3
    last = [entry for entry in log if entry.event == "move"][-1]
    forged = replace(last, text="A slip", facts={**last.facts, "after": ["LVW"]})

    def write(transaction):
        state.lock_center(transaction.connection, "LIFC", "UTC")
        log_rows.append(transaction.connection, [*log, forged])

    async with Database.opened(database) as opened:
        await opened.write(write)
        _, faults = await opened.read(lambda db: audit_lines(db, now))
    assert [fault for fault in faults if "does not follow" in fault] == [
        f"LIFC engines: “A slip” at {last.at:%Y-%m-%d %H:%M} UTC does not follow from "
        "the moves before it"
    ]
