"""Slack closes the socket on a frame of over 20,480 bytes, and a reply rides in the ack."""

import pytest

from bot.drill.slack.sockets import NotAcked
from dispatch.kernel import rulebook
from dispatch.kernel.messages import say
from dispatch.kernel.rulebook import Role
from dispatch.language.refusal import Refusal
from dispatch.orders.commands import SubmitOrderForm
from dispatch.views.next_up import ShowLists
from handlers.slack import listeners
from tests.floor import said

LINES = [f"{n} {'é' * 60}" for n in range(60)]


@pytest.fixture
def long_list(monkeypatch):
    monkeypatch.setitem(rulebook.RULES, ShowLists, (Role.MEMBER, lambda *_: say("Lists", *LINES)))


@pytest.mark.usefixtures("long_list")
async def test_a_reply_too_big_for_the_ack_arrives_whole(floor):
    assert (await floor(said("list"))).private.splitlines() == ["Lists", *LINES]
    assert floor.slack.sockets.opened == 1


@pytest.mark.usefixtures("long_list")
async def test_the_practice_slack_closes_the_socket_on_a_bigger_frame(floor, monkeypatch):
    monkeypatch.setattr(listeners, "ACK_MOST", 10**6)
    socket = floor.slack.sockets.open[0]
    with pytest.raises(NotAcked):
        await floor.client("dispatcher").command("/dispatch list")
    assert socket.closed


async def test_a_forms_error_fits_the_ack(floor, monkeypatch):
    def refuse(*_):
        raise Refusal(f"Not that: {'🔥' * 3000}")

    monkeypatch.setitem(rulebook.RULES, SubmitOrderForm, (Role.MEMBER, refuse))
    assert "Not that: 🔥" in (await floor(said("order"), "dispatcher: {Incident = Ash}")).text
