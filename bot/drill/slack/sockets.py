"""Socket Mode: envelopes out, acks back."""

import asyncio
import secrets
from contextlib import suppress
from itertools import count

from aiohttp import WSMsgType, web

from bot.drill.slack.workspace import Json

ACK_WITHIN = 3.0
FRAME_MOST = 20_480


class NotAcked(Exception):
    """The app did not answer in time, or is not connected."""


class Sockets:
    def __init__(self) -> None:
        self.open: list[web.WebSocketResponse] = []
        self.opened = 0
        self.dead = 0
        """Sockets that lead nowhere, which Slack still counts and gives payloads to."""
        self._silent: set[web.WebSocketResponse] = set()
        self._tickets: set[str] = set()
        self._acks: dict[str, tuple[web.WebSocketResponse, asyncio.Future[Json | None]]] = {}
        self._turns = count()

    def new_ticket(self) -> str:
        ticket = secrets.token_hex(8)
        self._tickets.add(ticket)
        return ticket

    async def serve(self, request: web.Request) -> web.StreamResponse:
        if request.query.get("ticket") not in self._tickets:
            raise web.HTTPForbidden
        self._tickets.remove(request.query["ticket"])
        socket = web.WebSocketResponse(autoping=False, timeout=1, max_msg_size=FRAME_MOST + 1)
        await socket.prepare(request)
        self.open.append(socket)
        self.opened += 1
        try:
            counted = len(self.open) + self.dead
            await socket.send_json({"type": "hello", "num_connections": counted})
            async for message in socket:
                if socket in self._silent:
                    continue
                if message.type is WSMsgType.PING:
                    await socket.pong(message.data)
                elif message.type is WSMsgType.TEXT:
                    self._take_ack(message.json())
        except ConnectionError:
            pass  # The app went away mid-frame.
        finally:
            self._retire(socket)
            for sent_on, ack in self._acks.values():
                if sent_on is socket and not ack.done():
                    ack.set_result(None)
        return socket

    async def send(self, kind: str, payload: Json, **extra: object) -> Json:
        """Send to any one socket, as Slack does, and return what came with the ack."""
        if not self.open:
            raise NotAcked
        turn = next(self._turns) % (len(self.open) + self.dead)
        if turn >= len(self.open):
            raise NotAcked
        socket = self.open[turn]
        envelope = secrets.token_hex(8)
        ack: asyncio.Future[Json | None] = asyncio.get_running_loop().create_future()
        self._acks[envelope] = (socket, ack)
        answer = None
        with suppress(TimeoutError, ConnectionError):
            await socket.send_json(
                {"envelope_id": envelope, "type": kind, "payload": payload} | extra
            )
            answer = await asyncio.wait_for(ack, ACK_WITHIN)
        del self._acks[envelope]
        if answer is None:
            raise NotAcked
        return answer

    async def close(self) -> None:
        await asyncio.gather(*(socket.close() for socket in list(self.open)))

    async def refresh(self, reason: str = "refresh_requested") -> None:
        """Ask the app for a new connection, as Slack does every few hours."""
        for socket in list(self.open):
            with suppress(ConnectionError):
                await socket.send_json({"type": "disconnect", "reason": reason})

    def go_silent(self) -> None:
        """The open sockets stay open, but carry nothing more, as when a router forgets them."""
        self._silent.update(self.open)
        self.open.clear()

    def go_dead(self) -> None:
        """As `go_silent`, but Slack does not notice until `dead` is set back."""
        self.dead += len(self.open)
        self.go_silent()

    def _retire(self, socket: web.WebSocketResponse) -> None:
        self._silent.discard(socket)
        if socket in self.open:
            self.open.remove(socket)

    def _take_ack(self, message: Json) -> None:
        _, ack = self._acks.get(message.get("envelope_id", ""), (None, None))
        if ack and not ack.done():
            ack.set_result(message.get("payload") or {})
