"""Where one feature's change must reach into another's messages and clocks."""

import pytest

from tests.floor import ORDER, said

ROLLING = f"{ORDER}\nwait 6m\nODF: [Will accept]\nLVW: no"


async def test_the_call_to_roll_follows_a_handover(floor):
    assert "Send E-951 now" in (await floor(ROLLING, said("duty ODF walt"))).to("ODF.2")[-2]
    assert not (await floor("wait 3m")).to("ODF")


async def test_a_released_engine_is_not_chased_to_roll(floor):
    await floor(ROLLING, said("release E-951"))
    assert not await floor("wait 3m")


@pytest.mark.parametrize(("wait", "end"), [("11m", "ODF: yes"), ("31m", said("cancel 1"))])
async def test_a_late_yes_that_is_not_used_is_stood_down(floor, wait, end):
    assert (
        "E-411 is not needed" in (await floor(ORDER, f"wait {wait}", "LVW: yes", end)).to("LVW")[-1]
    )


async def test_someone_on_duty_for_two_units_is_asked_which(floor):
    heard = await floor(said("duty ODF @LVW"), ORDER, "wait 6m", "LVW: no")
    assert "[No to #1 for LVW] [No to #1 for ODF]" in heard.to("LVW")[-1]
    await floor("LVW: yes E-411")
    assert await floor.order() == ("filled", "LVW", "E-411")


async def test_available_until_outlives_a_brief_assignment(floor):
    await floor(
        said("status E-411 available until 1400", "send E-411 for Ash", "release E-411"), "at 14:00"
    )
    assert await floor.status("E-411") == "unavailable"


async def test_a_new_status_on_the_form_drops_the_old_until(floor):
    await floor(
        said("status E-411 unavailable until 1400", "status LVW"),
        "dispatcher: {E-411 = available}",
        "wait 2h",
    )
    assert await floor.status("E-411") == "available"


async def test_a_night_contact_can_be_given_in_parts_and_a_relief_is_briefed(floor):
    await floor(
        said(
            "send E-411 for Juniper Flat",
            "arrived E-411",
            "night juniper county: Lake frequency: 154.1",
        )
    )
    heard = await floor(said("night juniper confirmed: yes", "close", "duty LVW @LVW.2"))
    assert "Lake on 154.1, contact confirmed\n[Call dispatch in]" in heard.to("LVW.2")[-1]
    assert not (await floor("LVW: [Call dispatch in]", said("open"), "wait 11m")).to("dispatcher.2")


@pytest.mark.parametrize(
    ("lines", "shown"),
    [
        (said("order engine for Fir type 3"), "for Fir type: 3"),
        (said('order engine for "Fir type 3"'), "Placed #1"),
        (f"{ORDER}\nLVW: yes\nwait 3d\n{said('undo 1')}", "too long ago"),
        (said("duty LVW theo from tomorrow 0800 until tomorrow 1800"), "until Jul 16 18:00"),
        (said("status E-411 unavailable until 7/14"), "too far off"),
    ],
)
async def test_slips_are_caught(floor, lines, shown):
    assert shown in (await floor(lines)).private
