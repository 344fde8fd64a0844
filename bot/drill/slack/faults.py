"""The ways in which the practice Slack can be told to misbehave."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from aiohttp import web

from bot.drill.slack.workspace import Json

LONGEST_HANG = 60.0


@dataclass
class Fault:
    method: str
    does: str
    """"429", an HTTP status from 500 up, "hang", "drop", or one of Slack's error codes."""
    to: str = ""
    """Only for calls about this channel or user."""
    times: float = 1
    after: bool = False
    """The call takes effect first."""
    retry_after: int = 1
    saying: str = ""
    """Only for calls whose text holds these words."""

    def hits(self, method: str, arguments: Json) -> bool:
        about = ("", arguments.get("channel"), arguments.get("user"))
        if self.saying not in (arguments.get("text") or ""):
            return False
        return self.times > 0 and self.method in ("*", method) and self.to in about

    async def answer(self, request: web.Request) -> web.Response:
        if self.does == "429":
            body, headers = (
                {"ok": False, "error": "ratelimited"},
                {"Retry-After": str(self.retry_after)},
            )
            return web.json_response(body, status=429, headers=headers)
        if self.does.isdecimal():
            return web.Response(
                status=int(self.does), text="<h1>Error</h1>", content_type="text/html"
            )
        if self.does == "hang":
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_HANG):
                    while request.transport:
                        await asyncio.sleep(0.02)
        if self.does in ("hang", "drop") and request.transport:
            request.transport.abort()
        return web.json_response({"ok": False, "error": self.does})


@dataclass(frozen=True)
class FailedCall:
    at: datetime
    method: str
    channel: str
    fault: Fault
