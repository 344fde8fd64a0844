"""A restart needs neither Slack nor a good plan file, and no loop ends for good."""

import asyncio
import json
import sqlite3
from contextlib import closing
from math import inf
from pathlib import Path

import pytest
from aiohttp import web

from bot.drill.clock import DrillClock
from bot.drill.process import BotProcess
from bot.drill.stage import staged
from bot.kept_plan import WITHHELD, revived, without_secrets
from bot.loop import supervise
from bot.settings import SetupError
from handlers.slack.api import SlackApi
from handlers.slack.directory import Directory
from tests.bot.process.shell import until
from tests.bot.process.test_fallback import outside  # noqa: F401
from tests.floor import ORDER, fault, plan, plan_data, said, staged_floor

THEO = "theo@example.org"


def theo(data):
    return data["centers"]["LIFC"]["units"]["LVW"]["duty_officers"][1]


def by_email():
    data = plan_data()
    theo(data)["slack"] = THEO
    return data


def logged(floor, event):
    return [line for line in floor.logged() if line["event"] == event]


async def test_failed_look_ups_at_a_restart_relieve_nobody(launch):
    floor = await launch(by_email())
    await floor(said("duty LVW @LVW.2"))
    await floor.process.stop()
    for method in ("users.lookupByEmail", "conversations.list"):
        fault(floor, method, "503", times=inf)
    assert not await floor.start()
    assert (await floor(ORDER)).paged == ["LVW.2"]


async def test_an_email_that_has_moved_to_a_new_account_is_followed(launch):
    floor = await launch(by_email())
    await floor.process.stop()
    floor.space.users[floor.client("LVW.2").user].email = ""
    floor.space.users[floor.client("stranger").user].email = THEO
    await floor.start()
    await until(lambda: logged(floor, "plan_reloaded"))
    await floor(said("duty LVW @stranger", who="stranger"))
    assert (await floor(ORDER)).paged == ["stranger"]


@pytest.mark.parametrize("restarts", [False, True])
async def test_an_edit_waits_for_its_look_ups(floor, restarts):
    await floor(said("duty LVW @LVW.2"))
    floor.space.users[floor.client("LVW.2").user].email = THEO
    failing = fault(floor, "users.lookupByEmail", "503", times=inf)
    if restarts:
        await floor.process.stop()
    floor.write_plan(by_email())
    if restarts:
        await floor.start()
    await until(lambda: floor.said("waiting for Slack"))
    failing.times = 0
    await until(lambda: floor.said("The changed plan is now in force"))
    assert (await floor(ORDER)).paged == ["LVW.2"]


async def test_with_no_stored_ids_a_failed_look_up_stops_the_start_and_changes_nothing():
    def change(center):
        center["units"]["LVW"]["duty_officers"][1]["slack"] = THEO

    async with staged_floor(plan(change=change), pause=0.001) as floor:
        async with floor.running():
            await floor(said("duty LVW @LVW.2"))
        with closing(sqlite3.connect(floor.stage.settings.toneout_database)) as db, db:
            db.execute("UPDATE records SET body = 'garbled' WHERE center = ''")
        failing = fault(floor, "users.lookupByEmail", "503", times=inf)
        with pytest.raises(SetupError, match=f"{THEO}.*HTTP 503"):
            async with floor.running():
                pass
        failing.times = 0
        async with floor.running():
            assert (await floor(ORDER)).paged == ["LVW.2"]


async def test_a_rate_limit_does_not_send_the_list_of_channels_back_to_its_start():
    async with staged_floor() as floor:
        space = floor.space
        own = dict(space.channels)
        other = type(next(iter(own.values())))
        space.channels = {f"C{n}": other(f"C{n}", f"other-{n}") for n in range(5000)} | own
        fault(floor, "conversations.list", "429", times=5, retry_after=0)
        api = SlackApi(space.bot_token, floor.stage.settings.slack_api_url)
        directory = Directory(api, pause=0)
        await directory.resolve(plan())
        await api.close()
    assert (len(directory.ids), directory.unknown) == (2, {})
    assert floor.slack.calls["conversations.list"] == 5 + 6


@pytest.mark.parametrize("does", ["503", "token_revoked"])
async def test_started_without_slack_an_overdue_aircraft_reaches_a_fallback(launch, outside, does):  # noqa: F811
    outside.plan["centers"]["LIFC"]["flight_following"] = {}
    floor = await launch(outside.plan, toneout_http="127.0.0.1:0")
    await floor(said("flight H-506 to Chico eta: 1330"))
    await floor.process.stop()
    failing = fault(floor, "*", does, times=inf)
    await floor.process.start(catch_up_limit=0.05)
    await floor("wait 30s")
    assert (await floor.get("/healthz"))[0] == 503
    floor.pass_time(minutes=60)
    await floor("wait 15s")
    assert any("H-506 is overdue" in text for text in outside.to("sam"))
    failing.times = 0
    await until(lambda: logged(floor, "connected"))
    assert "H-506 landed" in (await floor(said("landed H-506"))).private


@pytest.mark.parametrize(
    ("bad", "cause"),
    [("bot_token", "SLACK_BOT_TOKEN"), ("app_token", "SLACK_APP_TOKEN"), ("", "plan.yaml:1")],
)
async def test_a_first_start_exits_with_its_cause_each_time(bad, cause):
    async with staged(plan(), DrillClock()) as stage:
        stage.settings.toneout_plan.write_text(json.dumps(plan_data()) if bad else "centers: [")
        if bad:
            setattr(stage.slack.workspace, bad, "another")
        for _ in range(2):
            with pytest.raises(SetupError, match=cause):
                await BotProcess(stage).start()


async def test_a_restart_with_a_broken_plan_runs_on_the_last_good_one(launch):
    data = by_email()
    theo(data)["fallback"] = "json://theo:hunter2@127.0.0.1/hook"
    floor = await launch(data)
    await floor.process.stop()
    path = Path(floor.stage.settings.toneout_database)
    assert not any(b"hunter2" in one.read_bytes() for one in path.parent.glob(f"{path.name}*"))
    floor.stage.settings.toneout_plan.write_text("centers: [")
    heard = await floor.start()
    assert "the old one is still running" in heard.channel
    assert "fallback addresses that are written out" in heard.channel
    assert "dispatcher" in heard.rung
    assert (await floor(ORDER)).paged == ["LVW"]
    floor.write_plan(data)
    await until(lambda: floor.said("good again"))


def test_the_kept_plan_takes_its_addresses_from_a_file_that_still_parses():
    data = by_email()
    urls = theo(data)["fallback"] = ["${THEO_SMS}", "mailtos://${LOGIN}:hunter2@example.org"]
    kept = without_secrets(data)

    def fallback(written):
        return list(revived(kept, written).centers["LIFC"].people[THEO].fallback)

    data["centers"]["LIFC"]["timezone"] = "Nowhere"
    assert fallback(data) == urls
    theo(data)["slack"] = "another@example.org"
    assert fallback(data) == fallback(None) == ["${THEO_SMS}", WITHHELD]


async def test_a_garbled_answer_does_not_end_reconnecting(floor):
    answer, garbled = floor.slack._answer, [b'{"ok": tr', b"[1]", b'{"ok": true}', b"\xff"]

    def garble(method, *rest):
        if method == "apps.connections.open" and garbled:
            return web.Response(body=garbled.pop(), content_type="application/json")
        return answer(method, *rest)

    floor.slack._answer = garble
    await floor.slack.sockets.close()
    await until(lambda: logged(floor, "reconnected"), 8)
    assert (await floor(ORDER)).paged == ["LVW"]


async def test_a_loop_that_raises_is_started_again_and_dispatch_is_told_once(start):
    floor = await start()
    faults = [RuntimeError(), asyncio.CancelledError()]

    async def run():
        if faults:
            raise faults.pop()

    await supervise("Timers", run, floor.bot.desk, 0)
    assert not faults
    assert (await floor.news()).to("#lifc-dispatch")[0].count("restarted one of its parts") == 1
