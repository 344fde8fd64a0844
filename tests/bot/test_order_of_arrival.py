"""One person's messages arrive in the order written, and none is held up unnoticed."""

import math
from dataclasses import replace

import pytest

from dispatch.kernel.messages import Message, Urgency, say, under
from storage import outbox
from tests.floor import ORDER, fault

POST = "chat.postMessage"
PAGE, NOTICE = Urgency.PAGE, Urgency.NOTICE


@pytest.fixture
async def floor(database, start):
    return await start(database=database)


async def write(floor, who, words, urgency=PAGE, **more):
    """Queue a message as a rule would, and return what people then saw."""
    client = floor.client("dispatcher" if who == "channel" else who)
    to = client.channel if who == "channel" else client.user
    message = replace(Message(to, say(words), urgency), **more)
    await floor.bot.desk.database.write(
        lambda t: outbox.queue(t.connection, "LIFC", [message], floor.clock.now())
    )
    return await floor.news()


def headlines(floor, who="LVW"):
    return [post.text.splitlines()[0] for post in floor.space.visible("", floor.client(who).dm)]


@pytest.mark.parametrize("seconds", [13, 95])
@pytest.mark.parametrize(
    ("does", "to"), [("503", ""), ("503", "LVW"), ("429", "LVW"), ("drop", "")]
)
async def test_an_outage_leaves_a_persons_messages_in_order(floor, does, to, seconds):
    outage = fault(floor, POST, does, to, times=math.inf, retry_after=4)
    await write(floor, "LVW", "Send E-654")
    await floor("wait 2s")
    await write(floor, "LVW", "Not needed now: E-654", NOTICE)
    await floor(f"wait {seconds - 3}s")
    await write(floor, "LVW", "Send E-654 after all", key="again")
    await floor("wait 1s")
    outage.times = 0
    await floor("wait 5s")
    assert headlines(floor) == ["Send E-654", "Not needed now: E-654", "Send E-654 after all"]


async def test_a_post_with_an_unknown_outcome_is_settled_before_the_next(floor):
    fault(floor, POST, "drop", "LVW", after=True)
    await write(floor, "LVW", "First", NOTICE)
    await write(floor, "LVW", "Second")
    assert headlines(floor) == ["First"]
    await floor("wait 1s")
    assert headlines(floor) == ["First", "Second"]


async def test_a_page_does_not_wait_out_a_rate_limit_on_the_history(floor):
    fault(floor, POST, "drop", "LVW")
    fault(floor, "conversations.history", "429", retry_after=60)
    await write(floor, "LVW", "First", NOTICE)
    await write(floor, "LVW", "Second")
    await floor("wait 9s")
    assert headlines(floor) == ["First", "Second"]


async def test_a_held_up_page_is_reported_at_ten_seconds_and_delays_nobody_else(floor):
    fault(floor, POST, "429", "LVW", retry_after=40)
    await write(floor, "LVW", "First", NOTICE)
    await floor("wait 3s")
    await write(floor, "LVW", "Second")
    assert (await write(floor, "ODF", "Other")).to("ODF") == ["Other"]
    assert not await floor("wait 9s")
    told = (await floor("wait 1s")).channel
    assert "Not delivered to Dana Whitlock" in told
    assert "“Second”" in told
    assert not (await floor("wait 30s")).channel
    assert headlines(floor) == ["First", "Second"]


async def test_a_message_that_fails_by_itself_gives_way_and_never_arrives_out_of_order(floor):
    poison = fault(floor, POST, "internal_error", "LVW", saying="First", times=math.inf)
    await write(floor, "LVW", "First", NOTICE)
    heard = await floor(ORDER, "wait 25s")
    assert heard.paged == ["LVW"]
    assert "Slack kept refusing it, and took a later message\n“First”" in heard.channel
    poison.times = 0
    assert not (await floor("wait 2m")).to("LVW")


@pytest.mark.parametrize("parent", [PAGE, NOTICE])
async def test_a_reply_in_a_channel_waits_for_the_head_of_its_thread(floor, parent):
    outage = fault(floor, POST, "503", "channel", saying="Smoke", times=math.inf)
    await write(floor, "channel", "Smoke", parent, key="smoke")
    await write(floor, "channel", "False alarm", thread=under("smoke"))
    assert "False alarm" not in (await floor("wait 90s")).channel
    outage.times = 0
    await floor("wait 30s")
    head, reply = list(floor.space.posts.values())[-2:]
    assert (reply.text.splitlines()[0], reply.thread_ts) == ("False alarm", head.ts)


async def test_a_late_page_with_a_key_says_when_it_is_from(floor):
    fault(floor, POST, "429", "LVW", retry_after=180)
    await write(floor, "LVW", "Smoke", key="smoke")
    (page,) = (await floor("wait 3m")).to("LVW")
    assert "Delayed: this was written at Jul 15 13:00" in page


async def test_a_card_that_never_went_is_not_late_when_it_is_wanted_again(floor):
    await write(floor, "LVW", "Over", key="card", stale=True)
    await floor("wait 5m")
    assert (await write(floor, "LVW", "On again", key="card")).to("LVW") == ["On again"]
