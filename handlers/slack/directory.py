"""Asking Slack whom a plan's emails and channel names mean."""

import asyncio
from dataclasses import dataclass, field

from dispatch.plan.identities import addresses, needs_lookup, with_ids
from dispatch.plan.models import Plan
from handlers.slack.api import SlackApi, SlackFailure, Trouble

TRIES = 4


@dataclass
class Directory:
    """Remembers what it has learned, so that a change of plan asks only about what is new."""

    api: SlackApi
    ids: dict[str, str] = field(default_factory=dict)
    unknown: dict[str, str] = field(default_factory=dict)
    """Each address that Slack could not place, with its error."""

    async def resolve(self, plan: Plan) -> Plan:
        wanted = [one for one in addresses(plan) if needs_lookup(one) and one not in self.ids]
        self.unknown = {}
        for address in wanted:
            if address not in self.ids:
                await self._learn(address)
        return with_ids(plan, self.ids) if self.ids else plan

    async def _learn(self, address: str) -> None:
        for attempt in range(TRIES):
            try:
                await (self._channels() if address.startswith("#") else self._person(address))
            except SlackFailure as failure:
                self.unknown[address] = failure.code
                if failure.trouble in (Trouble.UNREACHABLE, Trouble.BROKEN):
                    return
                await asyncio.sleep(failure.retry_after or attempt / 2)
            else:
                self.unknown.pop(address, None)
                if address not in self.ids:
                    self.unknown[address] = "channel_not_found"
                return

    async def _person(self, email: str) -> None:
        self.ids[email] = (await self.api.call("users.lookupByEmail", email=email))["user"]["id"]

    async def _channels(self) -> None:
        types = "public_channel,private_channel"
        async for channel in self.api.each(
            "conversations.list", "channels", types=types, exclude_archived=True
        ):
            self.ids[f"#{channel['name']}"] = channel["id"]
