import json
from pathlib import Path

from aiohttp import web
from prometheus_client.parser import text_string_to_metric_families
from pydantic import SecretStr

from bot.doctor import examine
from bot.drill.clock import DrillClock
from bot.drill.stage import staged
from handlers.web.server import served
from tests.bot.process.shell import environment_of, toneout, until
from tests.floor import LIFC, ORDER, fault, plan, plan_data


async def test_metrics_are_prometheus_and_logs_are_json(floor):
    await floor(ORDER)
    families = text_string_to_metric_families((await floor.get("/metrics"))[1])
    samples = {(one.name, *one.labels.values()): one.value for f in families for one in f.samples}
    assert samples["toneout_healthy",] == samples["toneout_log_entries_total", "paged"] == 1
    assert "started" in [line["event"] for line in floor.logged()]


async def test_the_heartbeat_stops_while_unhealthy(launch):
    pings = []

    async def ping(request):
        pings.append(request.path)
        return web.Response()

    app = web.Application()
    app.router.add_get("/secret", ping)
    async with served(app, "127.0.0.1", 0) as url:
        floor = await launch(toneout_heartbeat_url=SecretStr(f"{url}/secret"))
        await until(lambda: pings)
        fault(floor, "chat.postMessage", "token_revoked", times=999)
        await floor(ORDER, "wait 1m")
        await until(lambda: any(line["event"] == "unhealthy" for line in floor.logged()))
    assert pings == ["/secret"]


async def test_the_plan_reloads_and_a_bad_one_leaves_the_old_running(floor):
    data = plan_data()
    order = data["centers"]["LIFC"]["rotations"]["engines"]["order"]
    order.append("NOPE")
    floor.write_plan(data)
    await until(lambda: floor.said("There is no unit “NOPE”"))
    assert (await floor(ORDER)).paged == ["LVW"]
    order[:] = LIFC[1:]
    floor.write_plan(data)
    await until(lambda: floor.said("good again"))
    assert (await floor.news()).paged == ["ODF"]
    assert await floor.rotation() == LIFC[1:]


async def test_doctor_passes_a_sound_setup_beside_the_running_bot(floor, tmp_path):
    settings = floor.stage.settings
    env = environment_of(settings) | {"TONEOUT_PLAN": str(settings.toneout_plan)}
    result = await toneout("doctor", cwd=tmp_path, **env)
    assert (result.code, result.out.splitlines()[-1]) == (0, "All is well.")
    assert "Dana Whitlock" in result.out


async def test_doctor_notes_the_scope_that_an_older_app_lacks_and_passes(floor, tmp_path):
    floor.space.scopes.remove("reactions:read")
    settings = floor.stage.settings
    env = environment_of(settings) | {"TONEOUT_PLAN": str(settings.toneout_plan)}
    result = await toneout("doctor", cwd=tmp_path, **env)
    assert (result.code, result.out.splitlines()[-1]) == (0, "All is well.")
    assert "note  the scope reactions:read" in result.out
    assert "reaction_added" in result.out


async def test_doctor_gives_a_remedy_for_each_fault():
    data = plan_data()
    data["centers"]["LIFC"]["paging_failed"] = ["${NOT_SET_ANYWHERE}"]
    async with staged(plan(), DrillClock()) as stage:
        space, settings = stage.slack.workspace, stage.settings
        data["centers"]["KIFC"]["dispatchers"].append("nobody@example.org")
        settings.toneout_plan.write_text(json.dumps(data))
        Path(settings.toneout_database).write_text("not a database")
        space.scopes.remove("dnd:read")
        space.app_token = "another"
        space.users["U0EXAMPLE05"].deleted = True
        space.channels[stage.cast.client("dispatcher").channel].has_bot = False
        faults = [check async for check in examine(settings) if check.fault]
    causes = [
        "damaged",
        "NOT_SET",
        "invalid_auth",
        "dnd:read",
        "not a member",
        "deactivated",
        "users_not_found",
    ]
    assert all(
        cause in check.fault and check.remedy for cause, check in zip(causes, faults, strict=True)
    )
