"""Words that answer nothing reach the right people, and only them."""

import pytest

from tests.floor import ORDER, plan, said

RESPONDING = ("dispatcher: /smoke zone: Estes location: Peak resources: E-654", "NZ: responding")
CALL = (said("crew for Moose"), "1701: yes")


def with_an_engine(center):
    center["units"]["1701"]["resources"] = [{"call_sign": "E-1", "kind": "engine"}]


ENGINE = said("order engine for Ash unit: 1701")


@pytest.mark.parametrize(
    ("before", "words"),
    [
        ((*CALL, "wait 31m"), "1701: Jane Roe is going"),
        ((*CALL, ENGINE), "1701: no, Jane Roe is sick"),
        ((CALL[0], ENGINE), "1701: no, Jane Roe is sick"),
        ((*CALL, ENGINE), "1701 in thread: what about Jane Roe"),
        (("at 2026-07-16 08:02",), "1701: 3 people, Jane Roe is out sick"),
        ((), "1701: Jane Roe 165 lbs"),
    ],
)
async def test_a_crew_members_details_go_only_to_a_dispatcher(start, before, words):
    floor = await start(plan("grangeville", with_an_engine))
    await floor(*before)
    heard = await floor(words)
    assert "Roe" in heard.to("dispatcher")[0]
    assert not [one for one in heard if one.to[0] == "#" and "Roe" in one.text]
    assert "Roe" not in str(await floor.log())


async def test_word_of_the_fire_reaches_its_incident_with_other_pages_open(start):
    floor = await start(plan("fort-collins"), at="2026-07-15 17:40")
    await floor(*RESPONDING, "at 17:46", ORDER)
    for words in (
        "fire is 5 acres and running, need a helicopter",
        "no smoke showing yet",
        "can't find it, need a helicopter",
    ):
        assert f"on Smoke 1 (Peak): “{words}”" in (await floor(f"NZ: {words}")).channel
    for words in ("yes if I find a driver", "maybe", "E-642 could go in an hour", "no, send 642"):
        assert "Nothing is recorded" in (await floor(f"NZ: {words}")).to("NZ")[-1]


@pytest.mark.parametrize(
    ("words", "shown"),
    [("NZ by voice: help", "on Smoke 1"), ("SZ: need help here, anyone there?", "need help here")],
)
async def test_a_call_for_help_pages_a_closed_centers_dispatchers_in_turn(start, words, shown):
    floor = await start(plan("fort-collins"), at="2026-07-15 22:00")
    await floor(*RESPONDING, said("close because night"))
    assert shown in (await floor(words)).to("dispatcher")[0]
    assert shown in (await floor("wait 5m")).to("dispatcher.2")[0]


async def test_thanks_wakes_nobody(start):
    floor = await start(plan("fort-collins"), at="2026-07-15 22:00")
    await floor(said("close"))
    assert not (await floor("SZ: thanks", "SZ: ok", "SZ: no")).to("dispatcher")


async def test_still_out_answers_the_end_of_day_with_an_order_open(start):
    floor = await start(at="2026-07-15 17:44")
    await floor("at 17:46", ORDER)
    assert "[Still out…]" in (await floor("LVW: still out")).to("LVW")[0]
    heard = await floor("LVW: E-411 still out at Drews Gap")
    assert "Still out: E-411 at Drews Gap" in heard.text
    assert (await floor.order())[0] == "open"
