"""What the fairness report makes of each thing that can happen to an order."""

import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest

from handlers.reports import charts
from storage.database import Database
from tests.floor import ORDER, plan, said

TWO = "dispatcher: /dispatch order 2 engines for Cedar Creek"
BREAKDOWN = (ORDER, "LVW: yes E-411", said("status E-411 out of service", "reopen 1"))


async def made(floor):
    read = floor.bot.desk.database.read
    (report,) = await read(lambda db: charts.reports(db, "LIFC", "", "", floor.clock.now()))
    return report


def counts(report, unit):
    """Those that are not zero."""
    row = vars(next(one for one in report.units if one.unit == unit))
    return {name: n for name, n in row.items() if n and name not in ("unit", "days_assigned")}


def totals(report):
    return report.orders, report.settled, report.filled_in_time


async def test_a_late_yes_that_fills_is_the_same_offer_and_no_silence(floor):
    await floor(ORDER, "wait 11m", "LVW: yes")
    assert counts(await made(floor), "LVW") == {"offers": 1, "silences": 1}
    await floor("ODF: no")
    assert counts(await made(floor), "LVW") == {"offers": 1, "fills": 1}
    assert "LVW: 1 offer, 1 filled, 0 declined, 0 silent" in (await floor(said("report"))).private


async def test_so_is_one_that_fills_another_request_of_the_command(floor):
    await floor(TWO, "wait 11m", "LVW: yes 1", "BLY: no")
    assert (await floor.order(2))[:2] == ("filled", "LVW")
    assert counts(await made(floor), "LVW") == {"offers": 1, "fills": 1}


async def test_a_yes_on_deck_for_another_command_leaves_a_silence_standing(start):
    floor = await start(plan(on_no_answer="bottom", ask_ahead="9"))
    await floor(ORDER, "wait 10m", "ODF: yes", said("order engine for Ash"), "wait 5m")
    await floor("LVW: yes 2")
    await floor(*(f"{unit}: no 2" for unit in ("LKV", "BLY", "PAI", "FTR", "SHR", "GBR", "SLK")))
    assert (await floor.order(2))[:2] == ("filled", "LVW")
    assert counts(await made(floor), "LVW") == {"offers": 2, "fills": 1, "silences": 1}


async def test_a_late_fill_that_is_undone_is_a_silence_again(floor):
    await floor(ORDER, "wait 11m", "LVW: yes", "ODF: no", said("undo 1 LVW"))
    assert counts(await made(floor), "LVW") == {"offers": 1, "silences": 1}


@pytest.mark.parametrize("first", ["wait 1m", "LVW: no"])
async def test_a_yes_recorded_after_the_utf_is_the_same_offer(floor, first):
    await floor(ORDER, first, "wait 31m", said("answer 1 LVW yes"))
    report = await made(floor)
    assert counts(report, "LVW") == {"offers": 1, "fills": 1}
    assert totals(report) == (1, 1, 0)


async def test_a_second_page_is_a_second_offer(floor):
    await floor(ORDER, "wait 31m", said("reopen 1"), "LVW: yes")
    report = await made(floor)
    assert counts(report, "LVW") == {"offers": 2, "fills": 1, "silences": 1}
    assert totals(report) == (1, 1, 1)


@pytest.mark.parametrize("between", [(), ("extend 1",), ("reopen 1",), ("answer 1 LVW yes",)])
async def test_a_utf_stays_counted_when_it_is_cancelled(floor, between):
    await floor(ORDER, "wait 31m", said(*between, "cancel 1"))
    report = await made(floor)
    assert totals(report) == (1, 1, 0)
    assert report.minutes_to_fill == []


async def test_a_utf_that_came_of_a_mistaken_decline_is_taken_back_with_it(floor):
    await floor(said("order engine for Bay agency: FWS"), "SHR: no")
    assert totals(await made(floor)) == (1, 1, 0)
    await floor(said("undo 1", "cancel 1"))
    assert totals(await made(floor)) == (1, 0, 0)


async def test_a_skipped_page_is_a_skip_until_a_late_yes_fills(floor):
    await floor(ORDER, said("skip 1"))
    assert counts(await made(floor), "LVW") == {"offers": 1, "skips": 1}
    await floor("LVW: yes", "ODF: no")
    assert counts(await made(floor), "LVW") == {"offers": 1, "fills": 1}


@pytest.mark.parametrize(
    ("then", "expected"),
    [
        ("wait 1m", (1, 0, 0)),
        ("ODF: yes", (1, 1, 1)),
        ("wait 31m", (1, 1, 0)),
        (said("cancel 1"), (1, 1, 1)),
    ],
)
async def test_a_fill_whose_engine_broke_down_stays_that_units_fill(floor, then, expected):
    await floor(*BREAKDOWN, then)
    report = await made(floor)
    assert counts(report, "LVW")["fills"] == 1
    assert totals(report) == expected


async def test_a_cancelled_fill_is_not_revived_when_the_order_is_filled_again(floor):
    await floor(ORDER, "LVW: yes", said("cancel 1", "reopen 1"), "LVW: yes")
    report = await made(floor)
    assert counts(report, "LVW") == {"offers": 2, "fills": 1}
    assert totals(report) == (1, 1, 1)


async def test_undoing_a_decline_leaves_the_fill_counted(floor):
    await floor(ORDER, "LVW: no", "ODF: yes", said("undo 1 LVW"))
    report = await made(floor)
    assert (counts(report, "LVW"), counts(report, "ODF")) == ({}, {"offers": 1, "fills": 1})
    assert totals(report) == (1, 1, 1)


async def test_undoing_a_decline_leaves_a_cancelled_utf_counted(floor):
    await floor(ORDER, "LVW: no", "wait 31m", said("cancel 1", "undo 1 LVW"))
    report = await made(floor)
    assert (counts(report, "LVW"), totals(report)) == ({}, (1, 1, 0))


async def test_a_log_written_by_the_first_release_is_counted(tmp_path):
    """LVW was silent on one order and has a page open on another. ODF filled from on deck."""
    location = shutil.copy(
        Path(__file__).parents[2] / "releases/0.1.0/open_work/toneout.db", tmp_path
    )
    now = datetime(2026, 12, 1, tzinfo=UTC)
    async with Database.opened(str(location)) as database:
        (report,) = await database.read(lambda db: charts.reports(db, "LIFC", "", "", now))
    assert counts(report, "LVW") == {"offers": 2, "silences": 1, "skips": 1}
    assert counts(report, "ODF") == {"offers": 1, "fills": 1, "skips": 1}
    assert counts(report, "LKV") == {"offers": 1, "declines": 1}
    assert totals(report) == (3, 2, 2)
