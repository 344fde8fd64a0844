"""One Socket Mode connection.

The SDK's client carries the messages, but does not reconnect: its own way takes seconds to notice
a loss, retries a spent URL for ever, and does not say when there was a gap.
"""

import asyncio
import logging
from contextlib import suppress
from time import monotonic, time
from typing import Any

import aiohttp
from slack_bolt.adapter.socket_mode.async_internals import run_async_bolt_app, send_async_response
from slack_bolt.async_app import AsyncApp
from slack_sdk.socket_mode.aiohttp import SocketModeClient
from slack_sdk.socket_mode.request import SocketModeRequest

from handlers.network import explained
from handlers.slack.api import SlackApi, SlackFailure, Trouble

CONNECT_TIMEOUT = 10.0
LOSS_CHECK = 0.25
_ROUTINE = (None, "warning", "refresh_requested")


class Socket(SocketModeClient):
    """One connection, which reports its end instead of replacing itself."""

    def __init__(self, api: SlackApi, app: AsyncApp, url: str, ping_interval: float) -> None:
        logger = logging.getLogger("slack_sdk.socket_mode")
        super().__init__(
            "", logger, api.client, auto_reconnect_enabled=False, ping_interval=ping_interval
        )
        self._network = api.network
        self._url = url
        self.sockets_open = 1
        self.others_open = 0
        self.dismissal = ""
        """Slack's reason for ending it, unless that was the routine refresh."""
        self._opened_at = monotonic()
        self._app = app
        self._greeted = asyncio.Event()
        self._replace = False
        self._handling: set[asyncio.Task[Any] | None] = set()
        self.socket_mode_request_listeners.append(self._on_request)

    @classmethod
    async def opened(
        cls, api: SlackApi, app: AsyncApp, token: str, ping_interval: float
    ) -> "Socket":
        """Raises SlackFailure."""
        url = (await api.call("apps.connections.open", app_token=token))["url"]
        if not url:
            raise SlackFailure(Trouble.TRANSIENT, "a garbled answer")
        socket = cls(api, app, url, ping_interval)
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT):
                await socket.connect()
                await socket._greeted.wait()
        except BaseException as error:
            await socket.finish()
            if isinstance(error, Exception):
                raise _unopened(error) from None
            raise
        return socket

    @property
    def age(self) -> float:
        return monotonic() - self._opened_at

    async def connect(self) -> None:
        """The SDK's own takes no session from outside, and hides why it could not connect."""
        await self.aiohttp_client_session.close()
        self.aiohttp_client_session = self._network.session(CONNECT_TIMEOUT)
        self.current_session = await self.aiohttp_client_session.ws_connect(
            self._url, autoping=False, heartbeat=self.ping_interval
        )
        await self.current_session.ping(f"sdk-ping-pong:{time()}".encode())
        self.current_session_monitor = asyncio.create_task(self.monitor_current_session())
        self.message_receiver = asyncio.create_task(self.receive_messages())

    async def connect_to_new_endpoint(self, force: bool = False) -> None:
        self._replace = True

    async def until_lost(self) -> None:
        while not self._replace and await self.is_connected():
            await asyncio.sleep(min(LOSS_CHECK, self.ping_interval / 2))

    async def finish(self) -> None:
        """Ack what is in hand, then close."""
        while handling := [task for task in self._handling if task]:
            await asyncio.wait(handling)
        with suppress(TimeoutError):
            async with asyncio.timeout(1):  # A dead socket never answers the goodbye.
                await self.disconnect()  # type: ignore[no-untyped-call]
        await self.close()  # type: ignore[no-untyped-call]

    async def run_message_listeners(self, message: dict[str, Any], raw_message: str) -> None:
        """The SDK keeps a `disconnect` and its reason from the listeners."""
        if message.get("type") == "hello":
            self.sockets_open = message.get("num_connections", 1)
            self.others_open = self.sockets_open - 1
            self._greeted.set()
        elif message.get("type") == "disconnect" and message.get("reason") not in _ROUTINE:
            self.dismissal = str(message.get("reason"))
            self._greeted.set()
        await super().run_message_listeners(message, raw_message)

    async def _on_request(self, _: object, request: SocketModeRequest) -> None:
        self._handling.add(asyncio.current_task())
        try:
            began = time()
            await send_async_response(
                self, request, await run_async_bolt_app(self._app, request), began
            )
        finally:
            self._handling.discard(asyncio.current_task())


async def greeting(api: SlackApi, url: str) -> dict[str, Any]:
    """Slack's first message on a socket that is closed at once. Raises SlackFailure.

    Nothing is acked, so Slack sends again any event that it gave to this socket.
    """
    try:
        async with asyncio.timeout(CONNECT_TIMEOUT), api.session.ws_connect(url) as socket:
            return dict(await socket.receive_json())
    except (aiohttp.ClientError, OSError, TypeError, ValueError) as error:
        raise _unopened(error) from None


def _unopened(error: Exception) -> SlackFailure:
    is_refused = isinstance(error, aiohttp.WSServerHandshakeError)
    what = "the WebSocket was refused" if is_refused else "the socket did not open"
    return SlackFailure(Trouble.TRANSIENT, explained(what, error))
