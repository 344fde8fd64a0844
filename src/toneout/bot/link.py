"""Staying connected to Slack, and catching up after each gap."""

import asyncio
from collections.abc import Awaitable, Callable
from datetime import timedelta

import structlog

from toneout.bot.alarms import raise_alarm
from toneout.bot.clock import Clock
from toneout.bot.hearing import Hearing
from toneout.dispatch.messages import Content, say
from toneout.dispatch.words import spell_duration
from toneout.handlers.desk import Desk
from toneout.handlers.slack.api import SlackFailure, Trouble
from toneout.handlers.slack.socket import Socket

log = structlog.get_logger()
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
        self.is_up = False
        self.reconnects = 0

    async def open(self) -> None:
        self._socket = await self._connect()
        self.is_up = True

    async def run(self) -> None:
        while socket := self._socket:
            catching_up = asyncio.create_task(self._recover())
            try:
                await socket.until_lost()
            finally:
                catching_up.cancel()
            await self._replace(socket)

    async def close(self) -> None:
        if self._socket:
            await asyncio.gather(self._socket.finish(), *self._retiring)

    @property
    def sockets_open(self) -> int:
        """How many sockets the app had when this one opened, in any process."""
        return self._socket.sockets_open if self._socket else 0

    async def _recover(self) -> None:
        self._hearing.hold_timers()
        while True:
            try:
                await self._catch_up()
                return self._hearing.regain()
            except Exception:
                log.exception("catch_up_failed")
                await asyncio.sleep(LONGEST_PAUSE)

    async def _replace(self, old: Socket) -> None:
        """On a refresh the old socket serves until the new one is up, and there is no gap."""
        since, pause, alarmed = self._clock.now(), self._first_pause, False
        while self._socket is old:
            if self.is_up and not await old.is_connected():
                log.warning("socket_lost")
                self.is_up = False
                self._hearing.lose()
            try:
                await self.open()
            except SlackFailure as failure:
                log.warning("reconnect_failed", error=failure.code)
                is_long = self._clock.now() - since >= ALARM_AFTER
                if not alarmed and (is_long or failure.trouble is Trouble.BROKEN):
                    alarmed = await raise_alarm(self._desk, _cannot_hear(failure))
                await asyncio.sleep(pause)
                pause = min(pause * 2, LONGEST_PAUSE)
        self.reconnects += 1
        self._hearing.hold_timers()
        retiring = asyncio.create_task(old.finish())
        self._retiring.add(retiring)
        retiring.add_done_callback(self._retiring.discard)
        log.info("reconnected")
        if alarmed:
            gap = spell_duration(self._clock.now() - since)
            await raise_alarm(
                self._desk, say(f"Toneout can hear Slack again, after an outage of {gap}")
            )


def _cannot_hear(failure: SlackFailure) -> Content:
    return say(
        f"Outage: Toneout cannot hear commands or taps ({failure.code})",
        "Use the phone, and tell whoever runs Toneout. No unit loses its place meanwhile.",
    )
