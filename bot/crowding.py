"""One socket too many: Slack is giving some payloads to a dead one, or to another copy.

Slack counts an app's sockets only in a new one's `hello`. So while there seem to be too many, a
spare is opened now and then, to read the count, and closed again.
"""

import asyncio
from collections.abc import Awaitable, Callable

import structlog

from bot.alarms import raise_alarm
from bot.hearing import Hearing
from dispatch.kernel.messages import say
from handlers.desk import Desk
from handlers.slack.api import SlackFailure
from handlers.slack.socket import Socket

logger = structlog.get_logger()
FIRST_RECOUNT, LAST_RECOUNT = 4, 60
"""In first pauses. The first leaves time to learn of a peer that started at the same moment."""
_CROWDED = say(
    "Another copy of Toneout, or a dead connection, may be taking some commands and answers",
    "Slack counts one connection too many. Check answers by phone, and tell whoever runs "
    "Toneout. No unit loses its place for silence meanwhile.",
)
_OVER = say("Toneout hears everything again: the extra connection to Slack has gone")


class Crowding:
    def __init__(
        self,
        desk: Desk,
        hearing: Hearing,
        connect: Callable[[], Awaitable[Socket]],
        peers: Callable[[], int],
        first_pause: float,
    ) -> None:
        self._desk = desk
        self._hearing = hearing
        self._connect = connect
        self._peers = peers
        self._first_pause = first_pause
        self._is_told = False

    async def watch(self, others: int | None) -> bool:
        """Returns once there is no socket too many, with whether there was one.

        `others` is the count of sockets that are not this process's own, or None to ask for it.
        """
        was_crowded, pauses = self._hearing.is_crowded, FIRST_RECOUNT
        others = await self._recount() if others is None else others
        while others is None or others > self._peers():
            if others is not None:
                self._hearing.is_crowded = was_crowded = True
            if self._hearing.is_crowded and pauses > FIRST_RECOUNT and not self._is_told:
                self._is_told = await raise_alarm(self._desk, _CROWDED)
            await asyncio.sleep(pauses * self._first_pause)
            others, pauses = await self._recount(), min(pauses * 2, LAST_RECOUNT)
        if was_crowded:
            self._hearing.missed_a_moment()
            self._hearing.is_crowded = False
        if self._is_told:
            self._is_told = False
            await raise_alarm(self._desk, _OVER, is_over=True)
        return was_crowded

    async def _recount(self) -> int | None:
        """None if Slack did not say."""
        try:
            spare = await self._connect()
        except SlackFailure as failure:
            logger.warning("recount_failed", error=failure.code)
            await asyncio.sleep(failure.retry_after)
            return None
        await asyncio.shield(spare.finish())
        return None if spare.dismissal else spare.sockets_open - 2
