"""Draw-down, priorities, reports that fall due, and rosters."""

import pytest

from tests.floor import ORDER, plan, said


@pytest.fixture
async def floor(start):
    return await start(plan("california"))


async def test_going_below_a_minimum_is_warned_of_before_and_after(floor):
    await floor(said(*(f"status E-{n} unavailable" for n in (312, 313, 321, 322, 2461))))
    assert (
        "would go below the draw-down minimum of 2 Type 3 engines" in (await floor(ORDER)).channel
    )
    assert "1 left is below" in (await floor("MNF: yes")).channel
    assert "Draw-down moderate: 7 of 13" in await floor.home("dispatcher")


async def test_priority_decides_which_waiting_order_is_paged(floor):
    await floor(
        said(
            "priority Cove 1",
            "priority Bay 2",
            *(f"order dozer for {name}" for name in ("Ash", "Bay", "Cove")),
        )
    )
    assert "for Cove" in (await floor("SHF: [Decline]")).to("SHF")[0]


async def test_many_resources_for_an_hour_need_an_ics_209_until_the_final(floor):
    assert (
        "ICS-209"
        not in (
            await floor(said("incident Ash acres: 299 fuel: brush resources: 16"), "wait 59m")
        ).text
    )
    assert "Ash needs an ICS-209" in (await floor("wait 1m")).channel
    day = (await floor("wait 1d")).channel
    assert (day.count("ICS-209 for Ash is due"), day.count("Situation report")) == (2, 1)
    assert "ICS-209 for" not in (await floor(said("incident Ash final"), "wait 1d")).channel


async def test_a_roster_is_tried_in_order_and_each_try_is_logged(floor):
    heard = await floor(said("notify accident rollover"), "wait 10m")
    assert "by telephone" in heard.private
    assert "Nobody has acknowledged" in heard.channel
    tries = [entry.text.partition(":")[0] for entry in await floor.log(events=("summons",))]
    assert [one for one in tries if one.startswith("Paged")] == [
        "Paged Safety Manager Dunn",
        "Paged Deputy Orloff",
    ]
    assert tries[-1].startswith("No answer about")
