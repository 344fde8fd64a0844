"""Answers that are not words: a thumb on a page, and a voice clip."""

import pytest

from handlers.slack import inbox
from handlers.slack.manifest import manifest
from tests.floor import ORDER, said


@pytest.fixture
def routed(monkeypatch):
    """Each `Typed` that reached the router."""
    seen, route = [], inbox.route

    def watching(typed, *rest):
        seen.append(typed)
        return route(typed, *rest)

    monkeypatch.setattr(inbox, "route", watching)
    return seen


@pytest.mark.parametrize("thumb", ["👍", "👍🏽", ":thumbsup:"])
async def test_a_thumb_up_accepts(floor, thumb):
    await floor(ORDER, f"LVW by reaction: {thumb}")
    assert await floor.order() == ("filled", "LVW", "E-411")


@pytest.mark.parametrize("thumb", ["👎", "👎🏿"])
async def test_a_thumb_down_declines(floor, thumb):
    assert (await floor(ORDER, f"LVW by reaction: {thumb}")).paged == ["LVW", "ODF"]


async def test_it_is_the_thumb_typed_in_that_thread_at_that_time(floor, routed):
    await floor(ORDER, "wait 1m")
    page = floor.client("LVW").find("Accept")[0]
    await floor("LVW by reaction: 👎🏽")
    await floor.client("LVW").type("👎", page.ts)
    reacted, typed = routed
    assert vars(reacted) | {"at": None} == vars(typed) | {"at": None}
    assert reacted.thread_key
    assert reacted.at.replace(microsecond=0) == floor.clock.now()


async def test_an_event_that_is_delivered_twice_acts_once(floor):
    await floor(ORDER)
    lvw = floor.client("LVW")
    await lvw.react(lvw.find("Accept")[0], "👍", copies=2)
    assert len((await floor.news()).to("LVW")) == 1


async def test_any_other_reaction_is_ignored(floor, routed):
    lvw, dispatcher = floor.client("LVW"), floor.client("dispatcher")
    own = await lvw.type("hello")
    await floor.news()
    unkeyed = [post for post in lvw.sees() if post.channel == lvw.dm][-1]
    assert unkeyed is not own
    await floor(ORDER)
    routed.clear()
    page = lvw.find("Accept")[0]
    await lvw.react(page, ":eyes:")
    await lvw.react(page, "👍", remove=True)
    for post in (own, unkeyed, dispatcher.find("Cancel")[0]):
        await lvw.react(post, "👍")
    assert (routed, await floor.news()) == ([], [])


async def test_an_app_from_the_old_manifest_hears_words_and_no_thumbs(floor):
    assert "reaction_added" in manifest()["settings"]["event_subscriptions"]["bot_events"]
    floor.space.scopes = set(manifest()["oauth_config"]["scopes"]["bot"])
    floor.space.scopes.remove("reactions:read")
    await floor(ORDER, "LVW by reaction: 👎", "LVW: yes")
    assert await floor.order() == ("filled", "LVW", "E-411")


async def test_only_audio_is_a_voice_clip(floor, routed):
    await floor(said("order engine for Ash"), "LVW by voice: yes, send 411")
    lvw = floor.client("LVW")
    for kind in ("image/jpeg", "audio/mpeg"):
        post = lvw.write("see this")
        post.files = [{"id": "F1", "mimetype": kind}]
        await lvw.announce(post)
    assert [(one.text, one.is_voice) for one in routed] == [
        ("", True),
        ("see this", False),
        ("see this", True),
    ]
    assert (await floor.order())[0] == "open"
