"""A plan file that would lose a center's open work, at an edit and at a restart."""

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
