"""A fire whose order has gone to the next center."""

import pytest

from tests.floor import plan, said

PASSED = said("order engine type 6 for Ash", "pass 1")
FILLED = f"{PASSED}\nKNF@NOPS: yes"
ABOVE = "dispatcher@NOPS"


@pytest.fixture
async def floor(start):
    return await start(plan("california"))


async def open_above(floor):
    found = (await floor.state("NOPS"))["incidents"]
    return {one["name"]: one["resources"] for one in found if one["state"] == "fire"}


async def test_calling_it_out_hours_later_releases_the_engine_at_the_next_center(floor):
    heard = await floor(FILLED, "wait 3h", said("incident Ash out"))
    assert "E-641 (KNF) is released" in heard.to("KNF")[-1]
    assert await open_above(floor) == {}
    assert await floor.incidents() == {"Ash": ("out", [])}


async def test_it_lists_the_engine_and_stays_open_until_that_is_released(floor):
    heard = await floor(FILLED, "wait 25h", said("incidents"))
    assert "Ash, fire: E-641 (through NOPS)" in heard.private
    assert await floor.incidents() == {"Ash": ("fire", ["E-641"])}
    heard = await floor(said("release E-641", who=ABOVE))
    assert "E-641 is released" in heard.to("#ricc-dispatch")[0]
    assert await floor.incidents() == {"Ash": ("out", [])}


async def test_an_engine_that_the_next_center_does_not_replace_comes_back_as_an_alert(floor):
    await floor(FILLED, said("status E-641 out of service", who=ABOVE))
    heard = await floor(f"{ABOVE}: [Not needed]")
    assert "No replacement is coming" in heard.to("#ricc-dispatch")[0]
    assert "dispatcher" in heard.rung
    assert await floor.incidents() == {"Ash": ("fire", [])}


async def test_a_new_name_reaches_the_next_center(floor):
    heard = await floor(FILLED, "wait 3h", said("incident Ash rename Birch"))
    assert "Ash is now called Birch" in heard.to("KNF")[-1]
    await floor(said("order engine type 6 for Birch", "pass 3"))
    assert await open_above(floor) == {"Birch": ["E-641"]}


async def test_a_merge_and_taking_it_back_reach_the_next_center(floor):
    await floor(FILLED, said("send E-311 for Birch", "incident Ash merge Birch"))
    assert await open_above(floor) == {"Birch": ["E-641"]}
    await floor(said("incident Ash reopen"))
    assert await open_above(floor) == {"Ash": ["E-641"]}
    assert await floor.incidents() == {"Ash": ("fire", ["E-641"]), "Birch": ("fire", ["E-311"])}
