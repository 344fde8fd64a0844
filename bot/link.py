"""Staying connected to Slack, and catching up after each gap."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import timedelta

import structlog

from bot.alarms import raise_alarm
from bot.clock import Clock
from bot.crowding import Crowding
from bot.hearing import Hearing
from dispatch.kernel.messages import Content, say
from dispatch.language.words import spell_duration
from handlers.desk import Desk
from handlers.slack.api import SlackFailure, Trouble
from handlers.slack.socket import Socket
from storage.errors import StorageError

logger = structlog.get_logger()
ALARM_AFTER = timedelta(seconds=20)
LONGEST_PAUSE = 10.0


class Link:
    def __init__(
        self,
        clock: Clock,
        desk: Desk,
        hearing: Hearing,
        connect: Callable[[], Awaitable[Socket]],
        catch_up: Callable[[], Awaitable[None]],
        first_pause: float,
    ) -> None:
        self._clock = clock
        self._desk = desk
        self._hearing = hearing
        self._connect = connect
        self._catch_up = catch_up
        self._first_pause = first_pause
        self._socket: Socket | None = None
        self._retiring: set[asyncio.Task[None]] = set()
        self._catching_up: asyncio.Task[None] | None = None
        self._counting: asyncio.Task[None] | None = None
        self._crowding = Crowding(desk, hearing, connect, lambda: self.peers, first_pause)
        self._pause = first_pause
        self.is_up = False
        self.reconnects = 0
        self.peers = 0
        """How many other processes share the database. Each has a socket of its own."""

    async def open(self) -> None:
        self._socket = await self._connect()
        self.is_up = True

    async def run(self) -> None:
        while socket := self._socket:
            self._catching_up = asyncio.create_task(self._recover())
            self._counting = asyncio.create_task(self._count(socket.others_open))
            try:
                await socket.until_lost()
            finally:
                self._catching_up.cancel()
                self._counting.cancel()
                self._catching_up = self._counting = None
            await self._replace(socket)

    def catch_up_again(self) -> None:
        """For a gap in something other than this socket. With no socket, the next one does it."""
        if self._catching_up:
            self._catching_up.cancel()
            self._catching_up = asyncio.create_task(self._recover())

    def count_again(self) -> None:
        """For when a peer has gone, since Slack may have kept its socket."""
        if self._counting and self._counting.done():
            self._counting = asyncio.create_task(self._count(None))

    async def close(self) -> None:
        if self._socket:
            await asyncio.gather(self._socket.finish(), *self._retiring)

    @property
    def sockets_open(self) -> int:
        """How many sockets the app had when this one opened, in any process."""
        return self._socket.sockets_open if self._socket else 0

    async def _count(self, others: int | None) -> None:
        if await self._crowding.watch(others):
            self.catch_up_again()

    async def _recover(self) -> None:
        self._hearing.hold_timers()
        while True:
            try:
                await self._catch_up()
                break
            except StorageError as error:
                logger.error("catch_up_failed", cause=str(error))
                await asyncio.sleep(self._first_pause)
            except Exception:
                logger.exception("catch_up_failed")
                await asyncio.sleep(LONGEST_PAUSE)
        self._hearing.regain()

    async def _replace(self, old: Socket) -> None:
        """On a refresh the old socket serves until the new one is up, and there is no gap."""
        since, alarmed = self._clock.now(), False
        failure = SlackFailure(Trouble.TRANSIENT, old.dismissal) if old.dismissal else None
        if failure:
            await old.finish()  # It may count against the app's ten.
        elif old.age > self._first_pause:
            self._pause = 0
        while self._socket is old:
            if self.is_up and not await old.is_connected():
                logger.warning("socket_lost")
                self.is_up = False
                self._hearing.lose()
            if failure and not (alarmed or self._hearing.is_covered):
                is_long = self._clock.now() - since >= ALARM_AFTER
                if is_long or failure.trouble is Trouble.BROKEN:
                    alarmed = await raise_alarm(self._desk, _cannot_hear(failure))
            # The pause keeps growing across sockets that Slack drops as soon as they open.
            await asyncio.sleep(max(self._pause, failure.retry_after if failure else 0))
            self._pause = min(self._pause * 2 or self._first_pause, LONGEST_PAUSE)
            try:
                await self.open()
            except SlackFailure as error:
                logger.warning("reconnect_failed", error=error.code)
                failure = error
        assert self._socket is not None
        # In a refresh the old one still serves. If Slack counts one that was lost, it is dead.
        self._socket.others_open -= await old.is_connected()
        self.reconnects += 1
        self._hearing.hold_timers()
        retiring = asyncio.create_task(old.finish())
        self._retiring.add(retiring)
        retiring.add_done_callback(self._retiring.discard)
        logger.info("reconnected")
        if alarmed:
            gap = spell_duration(self._clock.now() - since)
            await raise_alarm(
                self._desk,
                say(f"Toneout can hear Slack again, after an outage of {gap}"),
                is_over=True,
            )


def _cannot_hear(failure: SlackFailure) -> Content:
    return say(
        f"Outage: Toneout cannot hear commands or taps ({failure.code})",
        "Use the phone, and tell whoever runs Toneout. No unit loses its place meanwhile.",
    )
