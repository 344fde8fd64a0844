"""Slack, FEMS and fallback addresses from behind a proxy that inspects TLS."""

import json
import os
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import aiohttp
import pytest
from aiohttp import web
from pydantic import SecretStr
from yarl import URL

from bot.app import running
from bot.doctor import examine
from bot.settings import Settings, SetupError
from handlers.network import Network, explained
from handlers.outside import Outside, OutsideFailure
from handlers.web.server import served
from tests.agency import LOGIN, PASSWORD, agency_network
from tests.bot.process.shell import until
from tests.floor import ORDER, plan_data, staged_floor


@pytest.fixture
async def agency(tmp_path, monkeypatch):
    async with agency_network(tmp_path, monkeypatch) as agency:
        yield agency


@pytest.fixture
async def floor(agency):
    """Not yet running, with Slack and its socket on two hosts."""
    async with staged_floor() as floor:
        socket = await agency.secured(floor.slack.url, "socket.test")
        floor.slack.socket_url = socket.replace("https", "wss")
        floor.api_url = f"{await agency.secured(floor.slack.url, 'slack.test')}/api/"
        floor.stage.settings.toneout_plan.write_text(json.dumps(plan_data()))
        yield floor


@pytest.fixture
async def hook():
    async def answer(request):
        return web.Response(text=request.headers.get("Proxy-Authorization", "no password"))

    app = web.Application()
    app.router.add_route("*", "/", answer)
    async with served(app, "127.0.0.1", 0) as url:
        yield url


def network_of(settings):
    return Settings(**settings).network()


async def faults_of(floor, settings):
    changed = floor.stage.settings.model_copy(update=settings | {"slack_api_url": floor.api_url})
    checks = [check async for check in examine(changed)]
    assert "hunter2" not in str([*map(str, checks), changed, changed.network()])
    return {check.subject: check.fault for check in checks if check.fault}


async def test_an_order_is_filled_with_the_proxy_and_certificate_in_dot_env(
    agency, floor, tmp_path, monkeypatch, caplog
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    proxy = agency.settings()["https_proxy"].get_secret_value()
    Path(".env").write_text(f"HTTPS_PROXY={proxy}\nSSL_CERT_FILE=agency.pem\n")
    loaded = Settings.load()
    given = {name: getattr(loaded, name) for name in agency.settings()}
    caplog.set_level("DEBUG")
    async with floor.running(slack_api_url=floor.api_url, **given):
        await floor(ORDER, "LVW: [Accept]")
        assert await floor.order() == ("filled", "LVW", "E-411")
    assert set(agency.asked) == {"slack.test", "socket.test"}
    assert "hunter2" not in caplog.text
    assert LOGIN.decode() not in caplog.text


async def test_no_proxy_is_judged_for_each_host(agency, floor):
    async with floor.running(slack_api_url=floor.api_url, **agency.settings(no_proxy="slack.test")):
        assert (await floor(ORDER)).paged == ["LVW"]
    assert agency.asked == ["socket.test"]


async def test_a_start_names_an_untrusted_certificate(agency, floor, caplog):
    given = agency.settings(ssl_cert_file="", slack_api_url=floor.api_url)
    settings = floor.stage.settings.model_copy(update=given)
    async with running(settings, floor.stage.plan, replace(floor.around, pause=0.01)):
        await until(lambda: "certificate is not trusted; set SSL_CERT_FILE" in caplog.text, 5)


async def test_doctor_names_what_is_in_the_way(agency, floor):
    assert await faults_of(floor, agency.settings()) == {}
    wrong = SecretStr(f"dana:{PASSWORD}@127.0.0.1:{agency.port}")
    for change, cause in (({"ssl_cert_file": ""}, "not trusted"), ({"https_proxy": wrong}, "407")):
        assert cause in (await faults_of(floor, agency.settings(**change)))["SLACK_BOT_TOKEN"]
    agency.blocked.add("socket.test")
    assert await faults_of(floor, agency.settings()) == {
        "the socket": "the socket did not open: the proxy refused the connection (HTTP 403)"
    }


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        ({"named": "other.test"}, "another name"),
        ({"not_after": datetime(2020, 1, 1, tzinfo=UTC)}, "clock"),
    ],
)
async def test_other_faults_of_a_certificate_are_told_apart(agency, hook, certificate, cause):
    url = await agency.secured(hook, "hook.test", **certificate)
    async with network_of(agency.settings()).session(5) as session:
        with pytest.raises(aiohttp.ClientError) as caught:
            await session.get(url)
    assert cause in explained("No", caught.value)


async def test_the_password_goes_to_the_proxy_and_never_through_the_tunnel(agency, hook):
    async with network_of(agency.settings()).session(5) as session:
        tunnelled = await session.get(await agency.secured(hook, "hook.test"))
        assert await tunnelled.text() == await (await session.get(hook)).text() == "no password"
        await session.get(hook.replace("127.0.0.1", "plain.test"))
    assert agency.asked == ["hook.test", "plain.test"]


async def test_a_fallback_address_takes_the_same_way_out(agency, hook):
    url, before = (await agency.secured(hook, "hook.test")).replace("http", "json"), {**os.environ}
    with closing(Outside({}, network_of(agency.settings()))) as outside:
        await outside.send(url, "Page", "Call dispatch")
    assert (agency.asked, os.environ) == (["hook.test"], before)
    with (
        closing(Outside({}, network_of(agency.settings(ssl_cert_file="")))) as outside,
        pytest.raises(OutsideFailure, match="certificate is not trusted"),
    ):
        await outside.send(url, "Page", "Call dispatch")


@pytest.mark.parametrize(
    ("no_proxy", "url", "is_direct"),
    [
        ("", "http://localhost:8720", True),
        ("*", "https://example.org", True),
        ("a.test, .Example.org", "wss://link.example.org", True),
        ("example.org", "https://badexample.org", False),
        ("example.org:8443", "https://example.org:8443", True),
        ("example.org:8443", "https://example.org", False),
        ("192.0.2.0/24", "https://192.0.2.7", True),
    ],
)
def test_no_proxy(no_proxy, url, is_direct):
    assert (
        Network.read("", "proxy.test:80", no_proxy, "").proxy_for(URL(url)) is None
    ) == is_direct


@pytest.mark.parametrize(
    "given",
    [
        {"https_proxy": "socks5://dana:hunter2@proxy.test:1080"},
        {"https_proxy": "http://dana:hunter2"},
        {"http_proxy": "http://dana:hunter2@proxy.test:99999"},
        {"ssl_cert_file": "missing.pem"},
        {"ssl_cert_file": __file__},
    ],
)
def test_a_bad_setting_is_named_and_not_quoted(given):
    with pytest.raises(SetupError, match=next(iter(given)).upper()) as caught:
        network_of(given)
    assert "hunter2" not in str(caught.value)
