"""Reading people's DMs before a timer takes them for silent.

A dead socket can go on taking events, so a reply may be in Slack and never have arrived. Which DMs
a timer concerns is learned by running it: they are those that hold a message which it would
change, or a live message of a record which it would change. That run is then rolled back.
"""

from collections.abc import Mapping
from datetime import datetime

from sqlalchemy import Connection

from bot.clock import Clock
from dispatch.decide import Decision
from dispatch.kernel.rulebook import CARDS
from dispatch.plan.identities import is_person
from dispatch.plan.models import CenterPlan
from handlers.slack.allowance import MINUTE, Allowance
from handlers.slack.history import History
from storage import outbox

READS_A_MINUTE = 40
"""Of Slack's 50. The rest are for posts whose outcome is unknown."""


class Silence:
    def __init__(self, clock: Clock, history: History, allowance: Allowance) -> None:
        self._clock = clock
        self._history = history
        self._allowance = allowance
        self._read: dict[tuple[str, str], datetime] = {}
        """When each DM was last read from a given `ts`, whether or not Slack answered."""

    def unread(
        self, connection: Connection, plan: CenterPlan, decision: Decision, due_at: datetime
    ) -> dict[str, str]:
        """The DMs to read before this decision of a timer's stands, each with where to begin."""
        if not self._allowance.left:
            return {}
        messages = [one for one in decision.messages if one.stale]
        if self._allowance.is_ample:  # Otherwise it is kept for the timers that end something.
            messages += decision.messages
            for record in decision.changed:
                if draw := CARDS.get(type(record)):
                    messages += (one for one in draw(plan, record) if not one.stale)
        keys = [one.key for one in messages if one.key and is_person(one.to)]
        posted = outbox.posted_under(connection, plan.code, keys) if keys else {}
        return {dm: ts for dm, ts in posted.items() if not self._was_read(dm, ts, due_at)}

    async def read(self, channels: Mapping[str, str], seconds: float) -> None:
        """Take the replies that Slack shows within that time."""
        now = self._clock.now()
        self._read = {place: at for place, at in self._read.items() if abs(now - at) < MINUTE}
        self._read |= dict.fromkeys(channels.items(), now)
        await self._history.glance(channels, self._allowance, seconds)

    def _was_read(self, channel: str, ts: str, since: datetime) -> bool:
        return any(
            dm == channel and oldest <= ts and since <= at <= self._clock.now()
            for (dm, oldest), at in self._read.items()
        )
