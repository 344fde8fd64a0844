"""Finding out that an account is deactivated. Slack takes a post to one without complaint."""

import asyncio
from collections.abc import Callable
from datetime import datetime

import structlog

from handlers.slack.allowance import MINUTE, Allowance
from handlers.slack.api import SlackApi, SlackFailure

logger = structlog.get_logger()
LOOKS_A_MINUTE = 90
TIMEOUT = 1.5


class Accounts:
    def __init__(
        self, api: SlackApi, now: Callable[[], datetime], processes: Callable[[], int]
    ) -> None:
        self._api = api
        self._now = now
        self._allowance = Allowance(LOOKS_A_MINUTE, now, processes)
        self._seen_active: dict[str, datetime] = {}

    async def is_deactivated(self, user: str) -> bool:
        """False if Slack cannot be asked. In a rush, each person is asked about once a minute."""
        seen = self._seen_active.get(user)
        if seen and self._now() - seen < MINUTE and not self._allowance.is_ample:
            return False
        if not self._allowance.take():
            return False
        try:
            async with asyncio.timeout(TIMEOUT):
                answer = await self._api.call("users.info", user=user)
        except SlackFailure as failure:
            logger.warning("account_unchecked", error=failure.code)
            self._allowance.pause(failure.retry_after)
            return False
        except TimeoutError:
            logger.warning("account_unchecked", error="Slack timed out")
            return False
        if (answer.get("user") or {}).get("deleted"):
            self._seen_active.pop(user, None)
            return True
        self._seen_active[user] = self._now()
        return False
