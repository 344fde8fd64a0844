"""A clock that is set, and a bot that is down for weeks."""

from datetime import timedelta

from bot.clock import Clock
from bot.drill.clock import DrillClock
from tests.floor import ORDER, plan, said, staged_floor

MONTH = timedelta(days=30)


def set_clock(floor, by, monkeypatch=None):
    """With `monkeypatch`, the running bot can tell that no such time has passed."""
    floor.clock._ahead += by
    if monkeypatch:
        monkeypatch.setattr(DrillClock, "offset", lambda _: by)


def test_setting_the_machines_clock_moves_its_offset_and_no_wait(monkeypatch):
    clock = Clock()
    offset, steady, real = clock.offset(), clock.steady(), Clock().machine_time()
    monkeypatch.setattr(clock, "machine_time", lambda: real - MONTH)
    assert abs(clock.offset() - offset + MONTH) < timedelta(seconds=5)
    assert clock.steady() >= steady


async def test_after_running_a_month_ahead_the_morning_prompt_comes(database):
    async with staged_floor(at="2026-08-14 07:00", database=database) as floor:
        async with floor.running():
            await floor.news()
        set_clock(floor, -MONTH)
        async with floor.running():
            heard = await floor.news()
            assert "clock went back 30 days" in heard.channel
            assert "dispatcher" in heard.rung
            assert (await floor("wait 61m")).to("LVW")
        async with floor.running():
            assert not await floor.news()


async def test_a_step_back_leaves_a_window_the_time_that_it_had(start, database, monkeypatch):
    floor = await start(database=database)
    await floor(ORDER, "wait 1m")
    set_clock(floor, -timedelta(hours=2), monkeypatch)
    assert "clock went back 2 hours" in (await floor.news()).channel
    assert (await floor("wait 8m")).paged == ["LVW.2"]
    assert (await floor("wait 1m")).paged == ["ODF"]
    await floor("ODF: [Accept]")
    assert (await floor.order())[:2] == ("filled", "ODF")


async def test_a_jump_ahead_is_told_and_costs_no_place(floor, monkeypatch):
    await floor(ORDER)
    before = await floor.rotation()
    set_clock(floor, timedelta(minutes=15), monkeypatch)
    assert "clock jumped ahead 15 minutes" in (await floor.news()).channel
    assert await floor.rotation() == before


async def test_a_drill_may_skip_days(floor):
    floor.clock.skip_to(floor.clock.now() + timedelta(days=3))
    heard = (await floor.news()).channel
    assert "clock" not in heard
    assert "not running" not in heard


async def test_three_weeks_down_gives_one_account_and_pages_nobody(database):
    def with_smokes(center):
        center["response"] = {"zones": {"North": {"notify": ["MNF"]}}}

    async with staged_floor(plan("california", with_smokes), database=database) as floor:
        async with floor.running():
            await floor(
                said("order engine for Ash", "flight H-506 to Chico eta: 1330"),
                said("notify accident Engine rollover"),
                "dispatcher: /smoke zone: North location: Bald Knob",
            )
        set_clock(floor, timedelta(weeks=3))
        async with floor.running():
            heard = await floor.news()
            heard += await floor("wait 90m")
            (account,) = [one for one in heard if one.kind == "message"]
            for left in ("not running", "H-506", "Engine rollover", "Bald Knob", "Ash"):
                assert left in account.text
            assert heard.rung == ["dispatcher"]
            assert "landed" in (await floor(said("landed H-506"))).private
            assert (await floor(said("order engine for Bay"))).paged
