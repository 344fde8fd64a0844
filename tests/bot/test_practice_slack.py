"""The practice Slack refuses what Slack refuses."""

import pytest

from bot.drill.slack.markup import as_sent
from handlers.slack.api import SlackApi, SlackFailure
from handlers.slack.blocks import plain

USER = "U0EXAMPLE03"
SECTION = {"type": "section", "text": plain("words")}
BUTTON = {"type": "button", "text": plain("Go"), "action_id": "go"}
VIEW = {"type": "modal", "title": plain("Title"), "blocks": [SECTION]}


@pytest.fixture
async def call(start):
    floor = await start(strict=False)
    api = SlackApi(floor.space.bot_token, floor.stage.settings.slack_api_url)

    async def outcome(method, **arguments):
        try:
            return await api.call(method, **arguments)
        except SlackFailure as failure:
            return failure.code

    outcome.floor = floor
    yield outcome
    await api.close()


async def test_block_limits(call):
    for blocks in (
        [SECTION] * 51,
        [{"type": "section", "text": plain("")}],
        [{"type": "section", "text": plain("x" * 3001, 4000)}],
        [{"type": "header", "text": plain("x" * 151)}],
        [SECTION | {"block_id": "same"}] * 2,
        [{"type": "actions", "elements": [BUTTON, BUTTON]}],
        [{"type": "actions", "elements": [BUTTON | {"text": plain("x" * 76)}]}],
        [{"type": "actions", "elements": [BUTTON | {"value": "x" * 2001}]}],
    ):
        assert (
            await call("chat.postMessage", channel=USER, text="t", blocks=blocks)
            == "invalid_blocks"
        )


async def test_an_edit_needs_the_dms_own_id_and_text_alone_removes_blocks(call):
    posted = await call("chat.postMessage", channel=USER, text="t", blocks=[SECTION])
    where = {"channel": posted["channel"], "ts": posted["ts"]}
    assert await call("chat.update", channel=USER, ts=posted["ts"], text="t") == "channel_not_found"
    assert await call("chat.update", **where, text="x" * 4001) == "msg_too_long"
    await call("chat.update", **where, text="t")
    assert call.floor.space.posts[posted["ts"]].blocks == []


async def test_tokens_scopes_and_triggers(call):
    space = call.floor.space
    assert await call("auth.test", token="xoxb-wrong") == "invalid_auth"
    assert (
        await call("apps.connections.open", app_token=space.bot_token) == "not_allowed_token_type"
    )
    trigger = call.floor.slack.api.new_trigger(USER)
    long_title = VIEW | {"title": plain("x" * 25)}
    assert await call("views.open", trigger_id=trigger, view=long_title) == "invalid_arguments"
    assert (await call("views.open", trigger_id=trigger, view=VIEW))["ok"]
    assert await call("views.open", trigger_id=trigger, view=VIEW) == "exchanged_trigger_id"
    space.scopes.remove("chat:write")
    assert await call("chat.postMessage", channel=USER, text="t") == "missing_scope"


def test_typed_text_is_escaped_and_tokenized():
    assert as_sent("a<b> & @here @Bo Birch bo@example.org", {"Bo Birch": "U1"}) == (
        "a&lt;b&gt; &amp; <!here> <@U1|Bo Birch> <mailto:bo@example.org|bo@example.org>"
    )
