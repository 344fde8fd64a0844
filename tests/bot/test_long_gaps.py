"""The socket is down for a long time, while the process runs."""

import math
from datetime import timedelta

import pytest

from tests.bot.process.shell import until
from tests.floor import ORDER, fault, plan, staged_floor

QUICK = {"pause": 0.01, "catch_up_limit": 0.01}


async def cut_off(floor):
    """Returns once the bot has failed to connect, and is trying again."""
    fault(floor, "apps.connections.open", "503", times=math.inf)
    await floor.slack.sockets.close()
    await until(lambda: len(floor.slack.failed_calls) >= 2)


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_reply_typed_early_in_a_long_outage_is_found(restarts):
    async def recover():
        await until(lambda: not floor.bot.hearing._is_deaf)
        assert "bridge is out" in (await floor.news()).channel

    async with staged_floor(plan(ask_ahead=0), **QUICK) as floor:
        async with floor.running():
            await floor(ORDER, "wait 1s")
            await cut_off(floor)
            floor.client("LVW").write("the bridge is out")
            fault(floor, "conversations.history", "503", times=math.inf)
            floor.clock.skip_to(floor.clock.now() + timedelta(hours=3))
            await floor.news()
            if not restarts:
                floor.slack.faults.clear()
                await recover()
        if restarts:
            floor.slack.faults.clear()
            async with floor.running():
                await recover()


async def test_setting_the_clock_neither_hastens_nor_stretches_the_alarm(start, monkeypatch):
    floor = await start(**QUICK)
    steady = floor.clock.now()
    monkeypatch.setattr(floor.clock, "steady", lambda: steady)
    await cut_off(floor)
    floor.clock.skip_to(floor.clock.now() + timedelta(hours=1))
    await until(lambda: len(floor.slack.failed_calls) >= 4)
    assert "cannot hear" not in (await floor.news()).channel
    steady += timedelta(minutes=2)
    tries = len(floor.slack.failed_calls)
    await until(lambda: len(floor.slack.failed_calls) >= tries + 2)
    assert "cannot hear" in (await floor.news()).channel


async def test_a_reply_to_a_page_that_the_bot_never_knew_was_shown_is_read(database):
    async with staged_floor(database=database) as floor:
        async with floor.running():
            fault(floor, "chat.postMessage", "drop", "LVW", after=True)
            await floor(ORDER)
        floor.clock.skip_to(floor.clock.now() + timedelta(seconds=1))
        await floor.client("LVW").type("yes 1")
        floor.clock.skip_to(floor.clock.now() + timedelta(minutes=11))
        fault(floor, "conversations.history", "503")
        async with floor.running():
            assert await floor.order() == ("filled", "LVW", "E-411")
