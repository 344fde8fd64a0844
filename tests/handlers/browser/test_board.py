import re

import aiohttp
import pytest
from aiohttp import web
from playwright.async_api import expect

from handlers.web import board
from handlers.web.server import served
from tests.floor import said


def board_of(floor, token="", faults=()):
    async def found():
        return list(faults)

    app = web.Application()
    board.register(app, floor.bot.desk, token, found)
    return served(app, "127.0.0.1", 0)


async def test_the_board_keeps_itself_current_and_says_when_it_is_lost(page, floor):
    await page.clock.install()
    await page.set_viewport_size({"width": 375, "height": 700})
    async with board_of(floor) as url:
        await page.goto(f"{url}/board")
        await floor(
            said("order engine for <i>Ash</i>", "checkin E-951 at camp, call (541) 555-0177")
        )
        await page.clock.fast_forward(2000)
        await expect(page.locator("#orders article")).to_contain_text("engine for <i>Ash</i>")
        await expect(page.locator("#orders time")).to_have_text(re.compile("30:00|29:5"))
        await expect(page.locator("#lists .paged")).to_have_text("LVW")
        await expect(page.locator("#units")).to_contain_text("Dana Whitlock")
        assert "555" not in await page.content()
        assert await page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    await page.clock.fast_forward(2000)
    await expect(page.get_by_role("alert")).to_contain_text("No contact with Toneout since 13:00")


@pytest.mark.parametrize(
    ("token", "query", "headers", "status"),
    [
        ("", "", {}, 200),
        ("", "", {"Host": "board.example.org"}, 403),
        ("", "", {"X-Forwarded-For": "192.0.2.1"}, 403),
        ("wall", "?token=wrong", {}, 401),
        ("wall", "?token=wall&center=kifc", {"Host": "board.example.org"}, 200),
    ],
)
async def test_off_loopback_it_needs_the_token(floor, token, query, headers, status):
    async with (
        board_of(floor, token, ["the socket is down"]) as url,
        aiohttp.ClientSession() as web_client,
    ):
        response = await web_client.get(f"{url}/board{query}", headers=headers)
        assert response.status == status
        assert ("Pages may not be going out" in await response.text()) == (status == 200)
