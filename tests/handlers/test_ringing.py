"""Whose phones a message rings, as the practice Slack judges it from what the bot sent."""

from dataclasses import replace

import pytest

from bot.drill.player import play
from bot.drill.script import parse_script
from dispatch.kernel.messages import EVERYONE, Message, say
from tests.floor import LIFC, ORDER, fault, plan


async def send(floor, rings, to="", headline="Phone LVW", thread="", **more):
    content = replace(say(headline, "Second line"), rings=rings, **more)
    await floor.bot.desk.send(
        Message(to or floor.client("dispatcher").channel, content, thread=thread)
    )
    return await floor.news()


def newest(floor):
    return list(floor.space.posts.values())[-1]


@pytest.mark.parametrize("headline", ["Phone LVW", "Phone *LVW* on `2`", "é" * 5000], ids=len)
async def test_a_mention_follows_the_words_in_the_blocks_and_in_the_text(floor, headline):
    user = floor.client("dispatcher").user
    heard = await send(floor, (user, user), headline=headline)
    assert heard.rung == ["dispatcher"]
    assert heard.channel.splitlines()[1:] == ["Second line", f"@{floor.space.users[user].name}"]
    assert newest(floor).text.endswith(f"\n<@{user}>")
    assert len(newest(floor).text.encode()) <= 4000


async def test_it_still_rings_when_slack_refuses_the_blocks(floor):
    fault(floor, "chat.postMessage", "invalid_blocks", "channel")
    heard = await send(floor, (floor.client("dispatcher").user,))
    assert (heard.rung, newest(floor).blocks) == (["dispatcher"], [])


async def test_a_direct_message_rings_its_reader_and_mentions_nobody(floor):
    heard = await send(floor, (EVERYONE,), to=floor.client("LVW").user)
    assert (heard.rung, heard.text) == (["LVW"], "Phone LVW\nSecond line")


async def test_the_channel_is_rung_only_if_nobody_named_can_be_mentioned(floor):
    lost = "nobody@example.org"
    assert (await send(floor, (lost, floor.client("LVW").user))).rung == ["LVW"]
    everyone = (await send(floor, (lost,))).rung
    assert {"dispatcher", *LIFC} <= set(everyone)
    assert "stranger" not in everyone
    assert (await send(floor, ())).rung == []


async def test_a_broadcast_reply_shows_outside_its_thread_and_rings_the_zone(start):
    floor = await start(plan("fort-collins"))
    zone = next(one.id for one in floor.space.channels.values() if one.name == "north-zone")
    members = (await send(floor, (EVERYONE,), to=zone, is_broadcast=True)).rung
    head = newest(floor)
    assert not head.is_broadcast
    assert set() < set(members) < set((await send(floor, (EVERYONE,))).rung)
    assert (await send(floor, (EVERYONE,), to=zone, thread=head.ts)).rung == []
    heard = await send(floor, (EVERYONE,), to=zone, thread=head.ts, is_broadcast=True)
    assert (heard.rung, newest(floor).is_broadcast) == (members, True)


async def test_typed_words_ring_nobody_in_a_message_that_rings(floor):
    words = f"<!channel> @channel <@{floor.client('LVW').user}>"
    rings = (floor.client("dispatcher").user,)
    assert (await send(floor, rings, headline=words)).rung == ["dispatcher"]
    fault(floor, "chat.postMessage", "invalid_blocks", "channel")
    assert (await send(floor, rings, headline=words)).rung == ["dispatcher"]


async def test_the_transcript_says_that_an_order_accepted_at_once_rings_one_officer_once():
    played = await play(plan(), parse_script(f"{ORDER}\nLVW: [Accept]", "test"))
    entries = played.as_json()["transcript"]
    assert [(one["to"], one["notifies"]) for one in entries if one["notifies"]] == [
        ("LVW", ["LVW"])
    ]
    assert {"edit", "private"} <= {one["kind"] for one in entries}
