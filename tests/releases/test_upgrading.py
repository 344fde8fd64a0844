"""What 0.1.0 kept by a name belongs to an incident once this release has opened it."""

from dispatch.language.incident_names import name_key
from tests.floor import said
from tests.releases.open_work import resumed, shown
from tests.releases.pins import FOLDERS

WORK = next(folder for folder in FOLDERS if folder.name == "0.1.0") / "open_work"


async def test_every_name_in_use_is_an_incident_with_its_resources():
    async with resumed(WORK) as floor:
        centers = await shown(floor)
    for center in centers.values():
        incidents = {name_key(one["name"]): one["resources"] for one in center["incidents"]}
        assert len(incidents) == len(center["incidents"])
        assert {name_key(one["incident"]) for one in center["orders"]} <= set(incidents)
        for one in center["resources"]:
            if name := one["incident"] or one["held_for"]:
                assert one["call_sign"] in incidents[name_key(name)]
    assert any(one["held_for"] for one in centers["HCFA"]["resources"])


async def test_request_numbers_go_on_from_where_they_were():
    async with resumed(WORK) as floor:
        heard = await floor(said("order engine type 6 for the Cedar Creek Fire"))
    assert "(E-3) for Cedar Creek." in heard.private
