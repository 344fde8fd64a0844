"""Asking Slack whom a plan's emails and channel names mean."""

import asyncio
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from dispatch.plan.identities import addresses, needs_lookup, with_ids
from dispatch.plan.models import Plan
from handlers.slack.api import MOST_PAGES, SlackApi, SlackFailure, Trouble

TRIES = 4
MOST_WAITS = 10
"""For a rate limit, in one call. A long list is expected to meet one, so it is not a try."""
MOST_SILENCES = 3
"""After this many people with no answer, the rest are left for another time."""
_NOT_ASKED = "Slack did not answer"
_NO_CHANNEL = "channel_not_found"


@dataclass
class Directory:
    """Remembers what it has learned. An ID is replaced by another, and never lost to an error."""

    api: SlackApi
    ids: dict[str, str] = field(default_factory=dict)
    pause: float = 0.5
    unconfirmed: set[str] = field(init=False)
    """Those whose ID is from an earlier run, and has not been asked about in this one."""
    unknown: dict[str, str] = field(default_factory=dict)
    """Each address of the last plan that has no ID, with Slack's error."""
    _errors: dict[str, str] = field(default_factory=dict)
    _denied: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.unconfirmed = set(self.ids)

    @property
    def unanswered(self) -> list[str]:
        """The unknown that Slack has not said no to. Each may be someone who is already known."""
        return [one for one in self.unknown if one not in self._denied]

    @property
    def no_such_channels(self) -> list[str]:
        """The unknown that are not in Slack's list of channels."""
        return [one for one, error in self.unknown.items() if error == _NO_CHANNEL]

    async def resolve(self, plan: Plan) -> Plan:
        await self.look_up(self.missing(plan))
        return self.apply(plan)

    def missing(self, plan: Plan) -> list[str]:
        return [one for one in addresses(plan) if needs_lookup(one) and one not in self.ids]

    def apply(self, plan: Plan) -> Plan:
        """The plan with the IDs that are known by now."""
        self.unknown = {one: self._errors.get(one, _NOT_ASKED) for one in self.missing(plan)}
        return with_ids(plan, self.ids) if self.ids else plan

    def keep_only(self, plan: Plan) -> None:
        wanted = set(addresses(plan))
        self.ids = {address: found for address, found in self.ids.items() if address in wanted}
        self.unconfirmed &= wanted

    async def look_up(self, wanted: Collection[str]) -> None:
        silences = 0
        # Those that failed before go last, or a few could keep the rest from ever being asked.
        emails = sorted((one for one in wanted if one[0] != "#"), key=self._errors.__contains__)
        if names := {one for one in wanted if one[0] == "#"}:
            await self._channels(names)
        for email in emails:
            try:
                self._learn(email, (await self._ask("users.lookupByEmail", email=email))["user"])
            except (KeyError, TypeError):
                self._errors[email] = "a garbled answer"
            except SlackFailure as failure:
                silences += not self._fail([email], failure)
                if silences == MOST_SILENCES:
                    return

    async def _channels(self, names: set[str]) -> None:
        asked = {"types": "public_channel,private_channel", "exclude_archived": True, "limit": 999}
        cursor = None
        try:
            for _ in range(MOST_PAGES):
                page = await self._ask("conversations.list", cursor=cursor, **asked)
                for channel in page["channels"]:
                    if (name := f"#{channel['name']}") in names:
                        self._learn(name, channel)
                        names.remove(name)
                cursor = (page.get("response_metadata") or {}).get("next_cursor")
                if not (cursor and names):
                    break
            self._fail(names, SlackFailure(Trouble.UNREACHABLE, _NO_CHANNEL))
        except (KeyError, TypeError):
            self._fail(names, SlackFailure(Trouble.UNKNOWN, "a garbled answer"))
        except SlackFailure as failure:
            self._fail(names, failure)

    async def _ask(self, method: str, **arguments: Any) -> Any:
        tries = waits = 0
        while True:
            try:
                return await self.api.call(method, **arguments)
            except SlackFailure as failure:
                waits += failure.trouble is Trouble.LIMITED
                tries += failure.trouble is not Trouble.LIMITED
                is_final = failure.trouble in (Trouble.UNREACHABLE, Trouble.BROKEN)
                if is_final or tries == TRIES or waits == MOST_WAITS:
                    raise
                await asyncio.sleep(failure.retry_after or (tries - 1) * self.pause)

    def _learn(self, address: str, found: dict[str, str]) -> None:
        self.ids[address] = found["id"]
        self.unconfirmed.discard(address)
        self._denied.discard(address)

    def _fail(self, failed: Iterable[str], failure: SlackFailure) -> bool:
        """Returns whether the failure is Slack's answer, which asking again would not change."""
        is_answer = failure.trouble is Trouble.UNREACHABLE or failure.code == "missing_scope"
        for address in failed:
            self._errors[address] = failure.code
            if is_answer:
                self._denied.add(address)
                self.unconfirmed.discard(address)
        return is_answer
