"""Reading FEMS, from a stand-in with its real columns."""

import asyncio
import json
import re
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from aiohttp import web

from bot.checkup import Checkup
from bot.doctor import examine
from bot.plan_file import PlanFile
from handlers import fems
from handlers.outside import OutsideFailure
from handlers.web.server import served
from tests.agency import agency_network
from tests.floor import plan, plan_data, staged_floor

HEADER = (
    '"stationName","observationTime","NFDRType","fuelModelType","oneHR_TL_FuelMoisture","kbdi",'
    '"ignitionComponent","energyReleaseComponent","spreadComponent","burningIndex","NFDRQAFlag",'
    '"stationId"\n'
)
NOW = datetime(2026, 7, 15, 21, tzinfo=UTC)
WANTED = fems.Reading("045799", "X", ("ic", "sc"))
PAGE = "<!DOCTYPE html>\n<html><body>Down for maintenance</body></html>"


def row(at=NOW, model="X", ic="45.5", sc="12.1"):
    return f'"ASH","{at:%Y-%m-%dT%H:%M:%SZ}","O","{model}",6.1,166,{ic},27.9,{sc},23.6,"0",45799\n'


def limited(retry_after):
    return web.Response(status=429, headers={"Retry-After": retry_after})


@asynccontextmanager
async def stand_in(*answers):
    """Gives each answer in turn, and then the last again. A function is awaited for its answer."""
    asked = []

    async def download(request):
        answer = answers[min(len(asked), len(answers) - 1)]
        asked.append(request.headers)
        answer = await answer() if callable(answer) else answer
        return web.Response(text=answer) if isinstance(answer, str) else answer

    app = web.Application()
    app.router.add_get(fems.PATH, download)
    async with served(app, "127.0.0.1", 0) as url:
        yield url, asked


@asynccontextmanager
async def reading(*answers, **surroundings):
    async with (
        stand_in(*answers) as (url, asked),
        staged_floor(
            plan("heartland"), "2026-07-15 13:59", calls_out=True, **surroundings
        ) as floor,
        floor.running(toneout_fems_url=url),
    ):
        yield floor, asked


@pytest.mark.parametrize("newer", [{"model": "Y"}, {"sc": ""}, {"ic": "-999"}], ids=str)
def test_a_newer_row_that_cannot_be_used_is_passed_over(newer):
    earlier = NOW - timedelta(hours=1)
    assert fems.newest(HEADER + row(earlier) + row(**newer), WANTED, NOW).at == earlier


@pytest.mark.parametrize(
    ("text", "cause", "final"),
    [
        (PAGE, "a web page", False),
        ('{"error": "busy"}', "something else", False),
        ("", "something else", False),
        (HEADER + row(model="Y"), "no observation for it in fuel model X", True),
        ('"StationName","DateTime","StationId"\n,,"45799"', "no observation", True),
    ],
)
def test_a_failure_is_told_from_no_observation(text, cause, final):
    with pytest.raises(OutsideFailure, match=cause) as caught:
        fems.newest(text, WANTED, NOW)
    assert caught.value.final == final


@pytest.mark.parametrize("wait", ["90", format_datetime(NOW + timedelta(seconds=90), usegmt=True)])
async def test_a_429_is_waited_out_in_good_health(wait):
    async with reading(limited(wait), PAGE, HEADER + row()) as (floor, asked):
        await floor("at 14:01", "wait 29s")
        assert len(asked) == 1
        assert not await Checkup(floor.bot, PlanFile(floor.stage.settings.toneout_plan)).faults()
        assert "now MEDIUM" in (await floor("wait 11s")).channel
    assert all(headers["User-Agent"].startswith("Toneout") for headers in asked)


async def test_a_long_retry_after_asks_the_backup_at_once():
    async with reading(limited("3600")) as (floor, _):
        assert "HTTP 429" in (await floor("at 14:00")).to("Captain Ruiz")[0]


async def test_fems_may_take_longer_than_slack_may():
    async def slowly():
        await asyncio.sleep(0.7)
        return HEADER + row()

    async with reading(slowly, api_timeout=0.5) as (floor, _):
        assert "now MEDIUM" in (await floor("at 14:00")).channel


async def test_doctor_checks_fems_the_clock_and_who_is_no_full_member(tmp_path, monkeypatch):
    now, data = datetime.now(UTC), plan_data("heartland")
    next(iter(data["centers"].values()))["dispatch_level"].pop("season", None)
    answers = (HEADER + row(now), HEADER + row(now - timedelta(hours=5)), PAGE, HEADER)
    async with (
        agency_network(tmp_path, monkeypatch) as agency,
        stand_in(*answers) as (url, _),
        staged_floor(plan("heartland")) as floor,
    ):
        given = agency.settings(toneout_fems_url=await agency.secured(url, "fems.test"))
        settings = floor.stage.settings.model_copy(update=given)
        settings.toneout_plan.write_text(json.dumps(data))

        async def remarks():
            checks = [str(check) async for check in examine(settings)]
            return [one.splitlines()[0] for one in checks if not one.startswith("ok")]

        assert await remarks() == []
        assert (agency.asked, floor.slack.sockets.opened) == (["fems.test"], 1)
        floor.slack.headers["Date"] = format_datetime(now + timedelta(minutes=7), usegmt=True)
        floor.space.users[floor.client("Chief Adair").user].marks = {"is_restricted": True}
        floor.space.users[floor.client("Captain Ruiz").user].marks = {"team_id": "T0OTHER"}
        old, clock, *people = await remarks()
        assert (old[:4], old[-24:]) == ("note", "too old to set the level")
        assert clock == "FAIL  the clock: it is 7 minutes behind Slack's"
        outsider, guest = sorted(people)
        assert re.match(r"note  Captain Ruiz.*another organization", outsider)
        assert re.match(r"note  Chief Adair.*a guest", guest)
        for cause in ("a web page", "no observation"):
            assert re.match(f"FAIL.*{cause}", (await remarks())[0])
