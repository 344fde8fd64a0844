"""Replies that only the person who acted sees. They go straight to Slack, not by the outbox."""

import asyncio
from dataclasses import dataclass
from typing import Any

import structlog

from dispatch.kernel.forms import Form
from dispatch.kernel.messages import Content, Doubt, say
from dispatch.language.refusal import Refusal
from handlers.slack import blocks, modals
from handlers.slack.api import SlackApi, SlackFailure
from handlers.slack.home import HOME, HomeTab
from storage.errors import StorageError, Unconfirmed

logger = structlog.get_logger()
ACK_BUDGET = 1.0
"""Seconds that an ack waits for its reply. A slower reply goes on after the ack."""


@dataclass(frozen=True)
class Origin:
    """Who acted, and the ways in which they can be answered."""

    user: str
    channel: str = ""
    response_url: str = ""
    trigger: str = ""
    replaces: bool = False
    """The tap was on a private reply, which the next one should replace."""


def explain(error: Exception) -> Content:
    """What to tell someone whose command did not go through."""
    if isinstance(error, Doubt):
        return error.content
    if isinstance(error, Refusal):
        return say(error.text)
    if isinstance(error, Unconfirmed):
        logger.error("write_unconfirmed", cause=str(error))
        return say(
            "This may or may not have been recorded: Toneout lost its database at that moment.",
            "Look at the order's card before you try again. If in doubt, use the phone.",
        )
    if isinstance(error, StorageError):
        logger.error("write_failed", cause=str(error))
        cause = f"Toneout could not write to its database ({error})"
    else:
        logger.error("command_failed", exc_info=error)
        cause = "Toneout hit a fault of its own"
    return say(
        f"Nothing was recorded: {cause}.",
        "Try again. If it fails again, use the phone and tell whoever runs Toneout.",
    )


class PrivateReplies:
    def __init__(self, api: SlackApi, home: HomeTab) -> None:
        self._home = home
        self._api = api
        self.in_flight: set[asyncio.Task[None]] = set()

    async def send(self, origin: Origin, center: str, reply: Content | Form | None) -> None:
        if reply is None and origin.channel != HOME:
            return
        task = asyncio.create_task(self._deliver(origin, center, reply))
        self.in_flight.add(task)
        task.add_done_callback(self.in_flight.discard)
        await asyncio.wait([task], timeout=ACK_BUDGET)

    async def _deliver(self, origin: Origin, center: str, reply: Content | Form | None) -> None:
        if isinstance(reply, Form):
            view = modals.modal(reply, center, origin.channel)
            if await self._try("views.open", trigger_id=origin.trigger, view=view):
                return
            reply = say("Slack would not open the form. Try again, or type the command in full.")
        if origin.channel == HOME and await self._show_home(origin.user, center, reply):
            return
        if reply:
            await self._say(origin, blocks.message(reply, center))

    async def _show_home(self, user: str, center: str, reply: Content | None) -> bool:
        try:
            view = await self._home.view(user, (center, reply) if reply else None)
        except Exception:
            logger.exception("home_failed")
            return False
        return await self._try("views.publish", user_id=user, view=view)

    async def _say(self, origin: Origin, body: dict[str, Any]) -> None:
        privately = {"response_type": "ephemeral", "replace_original": origin.replaces}
        if origin.response_url and await self._api.respond(origin.response_url, body | privately):
            return
        where = {"channel": origin.channel, "user": origin.user}
        if origin.channel not in ("", HOME) and await self._try(
            "chat.postEphemeral", **where, **body
        ):
            return
        await self._try("chat.postMessage", channel=origin.user, mrkdwn=False, **body)

    async def _try(self, method: str, **arguments: Any) -> bool:
        try:
            await self._api.call(method, **arguments)
        except SlackFailure as failure:
            logger.warning("private_reply_failed", method=method, error=failure.code)
            return False
        return True
