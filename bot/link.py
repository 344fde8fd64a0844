"""Staying connected to Slack, and catching up after each gap."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta
from functools import partial

import structlog

from bot.alarms import raise_alarm
from bot.clock import Clock
from bot.crowding import Crowding
from bot.gap import Gap
from bot.hearing import Hearing
from bot.loop import LONGEST_PAUSE, supervise
from dispatch.kernel.messages import Content, say
from dispatch.language.words import spell_duration
from handlers.desk import Desk
from handlers.slack.api import SlackFailure, Trouble
from handlers.slack.socket import Socket
from storage.errors import StorageError

logger = structlog.get_logger()
ALARM_AFTER = timedelta(seconds=20)


class Link:
    def __init__(
        self,
        clock: Clock,
        desk: Desk,
        hearing: Hearing,
        connect: Callable[[], Awaitable[Socket]],
        catch_up: Callable[[datetime], Awaitable[None]],
        first_pause: float,
    ) -> None:
        self._clock = clock
        self._desk = desk
        self._hearing = hearing
        self._connect = connect
        self._catch_up = catch_up
        self._first_pause = first_pause
        self._gap = Gap(desk)
        self._socket: Socket | None = None
        self._retiring: set[asyncio.Task[None]] = set()
        self._catching_up: asyncio.Task[None] | None = None
        self._counting: asyncio.Task[None] | None = None
        self._crowding = Crowding(desk, hearing, self._dial, lambda: self.peers, first_pause)
        self._pause = first_pause
        self.is_up = False
        self.has_opened = asyncio.Event()
        self.reconnects = 0
        self.peers = 0
        """How many other processes share the database. Each has a socket of its own."""

    async def open(self) -> None:
        self._socket = await self._dial()
        self.is_up = True
        self.has_opened.set()

    async def run(self) -> None:
        if self._socket is None:
            await self._replace(None)
        while socket := self._socket:
            self._catching_up = asyncio.create_task(self._recover())
            self._counting = self._start_counting(socket.others_open)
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
            self._counting = self._start_counting(None)

    async def close(self) -> None:
        if self._socket:
            await asyncio.gather(self._socket.finish(), *self._retiring)

    @property
    def sockets_open(self) -> int:
        """How many sockets the app had when this one opened, in any process."""
        return self._socket.sockets_open if self._socket else 0

    async def _dial(self) -> Socket:
        try:
            return await self._connect()
        except SlackFailure:
            raise
        except Exception as error:
            # Only its kind is logged, since its text may quote the request.
            logger.error("connect_raised", error=type(error).__name__)
            raise SlackFailure(Trouble.TRANSIENT, "a garbled answer") from None

    def _start_counting(self, others: int | None) -> asyncio.Task[None]:
        return supervise("Crowding", partial(self._count, others), self._desk, self._first_pause)

    async def _count(self, others: int | None) -> None:
        if await self._crowding.watch(others):
            self.catch_up_again()

    async def _recover(self) -> None:
        self._hearing.hold_timers()
        while True:
            try:
                await self._catch_up(await self._gap.began_at())
                await self._gap.close()
                break
            except StorageError as error:
                logger.error("catch_up_failed", cause=str(error))
                await asyncio.sleep(self._first_pause)
            except Exception:
                logger.exception("catch_up_failed")
                await asyncio.sleep(LONGEST_PAUSE)
        self._hearing.regain()

    async def _replace(self, old: Socket | None) -> None:
        """On a refresh the old socket serves until the new one is up, and there is no gap."""
        since, alarmed, failure = self._clock.steady(), False, None
        if old and old.dismissal:
            failure = SlackFailure(Trouble.TRANSIENT, old.dismissal)
            await old.finish()  # It may count against the app's ten.
        elif old is None or old.age > self._first_pause:
            self._pause = 0
        while self._socket is old:
            if old and self.is_up and not await old.is_connected():
                logger.warning("socket_lost")
                self.is_up = False
                self._hearing.lose()
            if failure:
                await self._gap.keep()
            if failure and not (alarmed or self._hearing.is_covered):
                is_long = self._clock.steady() - since >= ALARM_AFTER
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
        if old:
            await self._retire(old)
        self._hearing.hold_timers()
        logger.info("reconnected" if old else "connected")
        if alarmed:
            gap = spell_duration(self._clock.steady() - since)
            await raise_alarm(
                self._desk,
                say(f"Toneout can hear Slack again, after an outage of {gap}"),
                is_over=True,
            )

    async def _retire(self, old: Socket) -> None:
        assert self._socket is not None
        # In a refresh the old one still serves. If Slack counts one that was lost, it is dead.
        self._socket.others_open -= await old.is_connected()
        self.reconnects += 1
        retiring = asyncio.create_task(old.finish())
        self._retiring.add(retiring)
        retiring.add_done_callback(self._retiring.discard)


def _cannot_hear(failure: SlackFailure) -> Content:
    return say(
        f"Outage: Toneout cannot hear commands or taps ({failure.code})",
        "Use the phone, and tell whoever runs Toneout. No unit loses its place meanwhile.",
    )
