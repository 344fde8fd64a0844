"""A smoke's resources are promised once, and a smoke's ending reaches everything on it."""

import pytest

from tests.floor import plan, said

ESTES, FIRST = said("smoke zone: Estes location: Panorama Peak"), "Smoke 1 at Estes Park"
LARIMER = said("smoke zone: Larimer location: Red Feather")
CARD = ["E-642", "E-654", "O-3"]


@pytest.fixture
async def floor(start):
    return await start(plan("fort-collins"))


async def listed(floor, number):
    return (await floor.state())["smoke_reports"][number - 1]["resources"]


async def test_a_second_smoke_gets_the_next_closest_and_one_tap_diverts(floor):
    heard = await floor(ESTES, LARIMER)
    assert await floor.promise("E-654") == ("available", FIRST)
    assert not set(await listed(floor, 2)) & set(CARD)
    assert "SHORT: 1 engine" in heard.private
    heard = await floor("dispatcher: [Divert E-654]")
    assert await floor.promise("E-654") == ("assigned", "Smoke 2 at Larimer County")
    assert "E-654 has left this smoke" in heard.channel
    await floor(said("smoke 1 fire"))
    assert (await floor.incidents())[FIRST] == ("fire", ["E-642", "O-3"])


async def test_a_held_engine_drops_off_an_out_of_zone_page_at_no_cost(start):
    def listed_engines(center):
        center["rotations"] = {"engines": {"kind": "engine", "order": ["NZ", "SZ"]}}

    floor = await start(plan("fort-collins", listed_engines))
    heard = await floor(said("order engine for Ash"), ESTES)
    assert heard.paged == ["NZ", "SZ"]
    assert "E-654 is held for Smoke 1" in heard.to("NZ")[-1] + heard.to("NZ")[-2]
    assert await floor.rotation() == ["NZ", "SZ"]


async def test_send_joins_the_smoke_and_its_ending_releases_that_too(floor):
    heard = await floor(said("smoke zone: Estes resources: E-654", "send E-611 for smoke #1"))
    assert "[Responding]" in heard.to("SZ")[0]
    heard = await floor(said("smoke 1 false alarm", "close"))
    assert "Released: E-654 and E-611" in heard.to("SZ")[0]
    assert not (await floor.state())["in_service"]


async def test_send_of_an_engine_held_elsewhere_asks_first(floor):
    assert "Not sent" in (await floor(ESTES, said("send E-654 for Ash"))).private
    assert await floor.promise("E-654") == ("available", FIRST)
    await floor("dispatcher: [Divert E-654]")
    assert await floor.promise("E-654") == ("assigned", "Ash")


async def test_responding_to_two_smokes_that_name_one_engine_sends_it_once(floor):
    await floor(ESTES, said("smoke zone: Larimer resources: E-654"))
    heard = await floor("NZ: responding 2", "NZ: responding 1")
    assert "E-654 is held for Smoke 1" in heard.to("NZ")[0]
    assert await floor.promise("E-654") == ("assigned", FIRST)


async def test_an_officer_who_does_not_decide_only_holds_another_units_engine(floor):
    await floor("SZ: /smoke zone: Estes resources: E-611 E-654")
    assert await floor.promise("E-611") == ("assigned", FIRST)
    assert await floor.promise("E-654") == ("available", FIRST)
    await floor("dispatcher: [Commit]")
    assert await floor.promise("E-654") == ("assigned", FIRST)


async def test_a_confirmed_fire_takes_updates_and_is_out_with_its_last_release(floor):
    heard = await floor(
        ESTES, said("smoke 1 fire Panorama"), "wait 5h", said("smoke 1 tactical: Tac 2")
    )
    assert "closed" not in heard.text.lower()
    assert "Tactical: Tac 2" in heard.to("NZ")[-1]
    assert "Fire: Panorama" in await floor.home("dispatcher")
    assert "same smoke as the fire Panorama" in (await floor(ESTES)).private
    heard = await floor(said(*(f"release {sign}" for sign in CARD)))
    assert (await floor.incidents())["Panorama"] == ("out", [])
    assert "Panorama (Smoke 1) is out" in heard.channel
    assert "Send the rest" not in heard.channel


async def test_a_smoke_confirmed_under_a_name_already_ordered_for_is_that_fire(floor):
    await floor(said("send E-611 for Panorama"), ESTES, said("smoke 1 fire the panorama fire"))
    live = [one for one in (await floor.state())["incidents"] if one["state"] == "fire"]
    assert [(one["name"], sorted(one["resources"])) for one in live] == [
        ("Panorama", ["E-611", *CARD])
    ]


@pytest.mark.parametrize("label", ["False alarm", "Unable to locate"])
async def test_an_ending_asks_first_and_can_be_taken_back(floor, label):
    await floor(ESTES, "NZ: [Responding]")
    assert "turned back" in floor.client("dispatcher").find(label)[1]["confirm"]["text"]["text"]
    await floor(f"dispatcher: [{label}]")
    assert await floor.incidents() == {FIRST: (label.lower().replace(" ", "_"), [])}
    assert "first run /dispatch incident" in (await floor(said("send E-611 for Smoke 1"))).private
    heard = await floor("dispatcher: [Reopen]")
    assert await floor.incidents() == {FIRST: ("smoke", CARD)}
    assert await floor.status("E-654") == "assigned"
    assert "is open again" in heard.to("NZ")[0]
    assert (await floor.state())["smoke_reports"][0]["ending"] is None


async def test_a_duplicate_hands_over_what_is_rolling_and_frees_what_was_held(floor):
    await floor(ESTES, ESTES, "SZ: [Responding]")
    heard = await floor("dispatcher: [Duplicate of Smoke 1]")
    assert await floor.incidents() == {
        FIRST: ("smoke", sorted([*CARD, "E-611"])),
        "Smoke 2 at Estes Park": ("duplicate", []),
    }
    assert "Not needed now: E-631" in heard.to("RMNP")[0]
    assert "E-611" in await listed(floor, 1)


async def test_confirming_the_fire_recalls_nobody_whatever_has_changed(start):
    floor = await start(plan("heartland"))
    await floor(said("smoke zone: Lakeside"), "LKS: [Responding]")
    heard = await floor(said("status BR-4 out of service", "level low", "smoke 1 fire Wildcat"))
    assert "Not needed" not in heard.text
    going = ["BC-1", "BR-1", "BR-2", "E-1", "E-2", "E-3", "E-4"]
    assert await floor.incidents() == {"Wildcat": ("fire", going)}


async def test_when_the_level_rises_one_tap_sends_the_difference(start):
    floor = await start(plan("heartland"))
    await floor(said("level low"), "wait 3d")
    assert "LOW, 3 days old" in (await floor(said("smoke zone: Lakeside"))).channel
    assert "has risen to HIGH" in (await floor(said("level high"), "dispatcher: [Commit]")).channel
    assert len(await listed(floor, 1)) == 4
    heard = await floor("dispatcher: [Send the rest]")
    assert len((await floor.incidents())["Smoke 1 at Lakeside"][1]) == 8
    assert "[Responding]" in heard.to("SNT")[0]
