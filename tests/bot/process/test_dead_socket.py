"""Slack goes on counting, and feeding, a socket that the bot has given up."""

import asyncio

import pytest

from tests.bot.process.shell import until
from tests.floor import LIFC, ORDER, plan_data, to_bottom

TOO_MANY = "Slack counts a socket too many"


@pytest.fixture
async def floor(launch):
    data = plan_data()
    data["centers"]["LIFC"]["rotations"]["engines"]["on_no_answer"] = "bottom"
    return await launch(data, toneout_http="127.0.0.1:0")


async def health_is(floor, status):
    async with asyncio.timeout(30):
        while (await floor.get("/healthz"))[0] != status:
            await asyncio.sleep(0.05)


def told(floor, words):
    channel = floor.client("dispatcher").channel
    return sum(words in post.text for post in floor.space.visible("", channel))


async def test_silence_costs_nothing_for_as_long_as_a_dead_socket_is_counted(floor):
    await floor(ORDER)
    floor.slack.sockets.go_dead()
    await until(lambda: floor.said("a dead connection"))
    status, faults = await floor.get("/healthz")
    assert status == 503
    assert TOO_MANY in faults
    heard = await floor("wait 10m")
    assert "ODF" in heard.paged
    assert await floor.rotation() == LIFC

    floor.slack.sockets.dead = 0
    await until(lambda: floor.said("hears everything again"))
    await health_is(floor, 200)
    assert told(floor, "a dead connection") == 1
    await floor("wait 10m")
    assert await floor.rotation() == to_bottom("ODF")


async def test_a_refresh_is_no_socket_too_many(floor):
    await floor.slack.sockets.refresh()
    await until(lambda: any(line["event"] == "reconnected" for line in floor.logged()))
    assert (await floor.get("/healthz"))[0] == 200
    await floor(ORDER, "wait 10m")
    assert await floor.rotation() == to_bottom("LVW")
    assert floor.slack.sockets.opened == 2


async def test_what_one_machine_counts_impairs_the_other_too(postgres, launch):
    with postgres.database() as url:
        floor = await launch(database=url, toneout_http="127.0.0.1:0")
        floor.slack.sockets.dead = 1
        other = floor.another()
        await other.start()
        await until(lambda: floor.said("a dead connection"))
        await health_is(floor, 503)
        floor.slack.sockets.dead = 0
        await health_is(floor, 200)
        await asyncio.gather(other.stop(), floor.process.stop())
