"""What a start takes from the last run, so that it depends on neither Slack nor the plan's file."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import structlog
from sqlalchemy import Connection

from bot.kept_plan import revived
from bot.settings import SetupError
from dispatch.language.words import series
from dispatch.plan.document import PlanError
from dispatch.plan.identities import addresses, is_person
from dispatch.plan.models import Plan
from handlers.slack.api import SlackFailure, Trouble
from handlers.slack.directory import Directory
from storage import notes
from storage.database import Database
from storage.notes import Topic

logger = structlog.get_logger()
FIRST_TRIES = 3
PATIENCE = 6
"""In pauses: how long a restart waits for each thing that it asks of Slack."""


@dataclass(frozen=True)
class Past:
    has_served: bool
    has_centers: bool
    ids: dict[str, str]
    plan: Plan | None


async def recall(database: Database, written: Any) -> Past:
    """`written` is what the plan's file holds, if it can be parsed."""

    def read(connection: Connection) -> Past:
        ids = notes.read(connection, Topic.IDS)
        return Past(
            notes.has_served(connection),
            notes.has_centers(connection),
            {address: found for address, found in ids.items() if isinstance(found, str)},
            revived(notes.read(connection, Topic.PLAN), written),
        )

    return await database.read(read)


async def note(database: Database, topic: Topic, body: dict[str, Any]) -> None:
    await database.write(lambda transaction: notes.write(transaction.connection, topic, body))


async def try_token(
    name: str, attempt: Callable[[], Awaitable[object]], past: Past, pause: float
) -> SlackFailure | None:
    """Only a first start ends on a refusal. Any later one has work that must go on."""
    failure = SlackFailure(Trouble.UNKNOWN, "Slack timed out")
    with suppress(TimeoutError):
        async with asyncio.timeout(max(PATIENCE * pause, 1) if past.has_served else None):
            for tried in range(1 if past.has_served else FIRST_TRIES):
                await asyncio.sleep((failure.retry_after or pause) * bool(tried))
                try:
                    await attempt()
                    return None
                except SlackFailure as error:
                    failure = error
                if failure.trouble in (Trouble.BROKEN, Trouble.UNREACHABLE) and not past.has_served:
                    raise SetupError(
                        f"Slack did not accept {name}: {failure.code}. Run toneout doctor."
                    )
    logger.warning("starting_without_slack", token=name, error=failure.code)
    return failure


async def choose_plan(
    given: Plan | PlanError, past: Past, directory: Directory, *, can_ask: bool
) -> Plan:
    """With its IDs. It is the last good plan if the given one has a fault, or has to wait."""
    if isinstance(given, PlanError):
        if past.plan is None:
            raise given
        return directory.apply(past.plan)
    before = set(addresses(past.plan)) if past.plan else set()
    if can_ask:
        with suppress(TimeoutError):
            async with asyncio.timeout(max(PATIENCE * directory.pause, 1) if past.plan else None):
                await directory.look_up([a for a in directory.missing(given) if a not in before])
    plan = directory.apply(given)
    in_doubt = [one for one in directory.unanswered if one not in before]
    if past.plan and (in_doubt or not before.issuperset(directory.no_such_channels)):
        return directory.apply(past.plan)
    if past.has_centers and (people := [one for one in in_doubt if is_person(one)]):
        # An earlier release stored IDs in the records, but not whose they are.
        raise SetupError(
            f"Slack did not say who {series(people, most=3)} is: {directory.unknown[people[0]]}. "
            "Nothing was changed. Check the network, and start again."
        )
    return plan
