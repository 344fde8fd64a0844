"""A plan file that would lose a center's open work or its channel, at an edit and at a restart."""

import json

from bot.plan_file import PlanFile
from dispatch.plan.models import Plan
from tests.dispatch.editing.test_editing import renamed
from tests.floor import ORDER, plan_data, staged_floor


async def test_the_last_good_plan_runs_until_was_is_added(tmp_path):
    file = PlanFile(path := tmp_path / "plan.json")
    slip = renamed(center=("LIFC", "LAKE"), says_was=False)

    async def save(data):
        path.write_text(json.dumps(data))
        file.read()
        await file.begin(floor.bot)
        return await floor.news()

    async with staged_floor() as floor:
        async with floor.running():
            await save(plan_data())
            await floor(ORDER)
            assert "leaves out LIFC, which has open work" in (await save(slip)).channel
        async with floor.running(Plan.model_validate(slip)):
            assert "dispatcher" in (await save(slip)).rung
            assert list(floor.bot.desk.plan.centers) == ["LIFC", "KIFC"]
            assert "now in force" in (await save(renamed(center=("LIFC", "LAKE")))).channel
            assert (await floor.state("LAKE"))["orders"][0]["paged"] == "LVW"


async def test_a_channel_that_slack_does_not_know_holds_the_edit_and_rings_only_its_center(
    tmp_path,
):
    file, slip = PlanFile(path := tmp_path / "plan.json"), plan_data()
    slip["centers"]["LIFC"]["channel"] = "#nope"

    async def save(data):
        path.write_text(json.dumps(data))
        await floor.bot.directory.resolve(file.read())
        await file.begin(floor.bot)
        return await floor.news()

    async with staged_floor() as floor:
        async with floor.running():
            await save(plan_data())
            good, heard = floor.bot.desk.plan, await save(slip)
            assert floor.bot.desk.plan == good
            assert [one.to for one in heard] == ["#lifc-dispatch"]
            assert "#nope" in heard.channel
            assert heard.rung == ["dispatcher"]
            assert not await save(slip)
            assert file.is_refused
        async with floor.running(Plan.model_validate(slip)):
            assert floor.bot.desk.plan == good
            heard = await save(plan_data())
            assert [one.to for one in heard] == ["#lifc-dispatch"]
            assert "now in force" in heard.channel
