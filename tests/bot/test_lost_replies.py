"""A reply that never arrived as an event is read from the DM before a timer records silence."""

import asyncio
import math
from datetime import timedelta

import pytest

from bot import timers
from tests.bot.process.shell import until
from tests.floor import LIFC, ORDER, fault, plan, to_bottom

HISTORY = "conversations.history"


@pytest.fixture
async def floor(start):
    return await start(plan(on_no_answer="bottom"))


@pytest.mark.parametrize("in_thread", [False, True])
async def test_a_lost_yes_is_taken_before_the_window_ends(floor, in_thread):
    await floor(ORDER)
    lvw = floor.client("LVW")
    page = lvw.find("Accept")[0]
    await floor("wait 9m")
    lvw.write("yes", page.ts if in_thread else "")
    heard = await floor("wait 1m")
    assert (await floor.order())[:2] == ("filled", "LVW")
    assert not heard.paged


async def test_a_lost_no_is_a_decline_and_earns_no_reminder(floor):
    await floor(ORDER, "wait 1m")
    floor.client("LVW").write("no")
    heard = await floor("wait 4m")
    assert len(await floor.log(events=("declined",))) == 1
    assert "Reminder" not in heard.text


async def test_a_lost_yes_from_on_deck_reaches_dispatch_at_the_deadline(floor):
    await floor(ORDER, "wait 29m")
    floor.client("SLK").write("yes 1")
    assert "E-341" in (await floor("wait 1m")).channel


async def test_a_reply_that_did_arrive_acts_once(floor):
    await floor(ORDER, "LVW: checking with the captain")
    assert "checking with the captain" not in (await floor("wait 10m")).text


@pytest.mark.parametrize("does", ["503", "429", "hang"])
async def test_the_timer_runs_if_the_dm_cannot_be_read(floor, does, monkeypatch):
    monkeypatch.setattr(timers, "LONGEST_HOLD", 0.2)
    await floor(ORDER, "wait 9m")
    fault(floor, HISTORY, does, times=math.inf)
    assert (await floor("wait 1m")).paged == ["ODF"]
    assert floor.slack.failed_calls
    assert await floor.rotation() == to_bottom("LVW")


async def test_reading_keeps_within_its_allowance(start, monkeypatch):
    monkeypatch.setattr("bot.app.READS_A_MINUTE", 4)
    floor = await start()
    await floor("dispatcher: /dispatch order 6 engines for Ash", "wait 9m")
    floor.slack.calls.clear()
    await floor("wait 1m")
    assert floor.slack.calls[HISTORY] == 4


async def test_a_slow_dm_holds_no_other_centers_timers(start, monkeypatch):
    monkeypatch.setattr(timers, "LONGEST_HOLD", 50)
    floor = await start(plan(on_no_answer="bottom"), by_hand=False, api_timeout=50)
    await floor(ORDER, "wait 1s", "dispatcher@KIFC: /dispatch order engine for Ash", "wait 9m")
    hang = fault(floor, HISTORY, "hang")
    hang.to = floor.client("LVW").dm
    floor.clock.skip_to(floor.clock.now() + timedelta(minutes=1))
    async with asyncio.timeout(30):
        while len(await floor.log(center="KIFC", events=("paged",))) < 2:
            await asyncio.sleep(0.01)
    await until(lambda: not hang.times)
    assert await floor.rotation() == LIFC
