"""The unit of work: lock a center, load it, let a pure rule decide, and write what it decided."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

import structlog
from sqlalchemy import Connection

from dispatch.decide import Decision, decide
from dispatch.editing.renames import renames_within
from dispatch.kernel.center import (
    Center,
    NotLoaded,
    NumbersQuery,
    Occasion,
    Query,
    RecordQuery,
    Records,
)
from dispatch.kernel.command import AdoptPlan, Command
from dispatch.kernel.log import DigestQuery
from dispatch.kernel.record import Record
from dispatch.mending.clock import LastStep
from dispatch.mending.outage import LONG_OUTAGE, Outage
from dispatch.mending.unreadable import Unreadable
from dispatch.plan.models import CenterPlan
from storage import log_rows, outbox, renaming, state
from storage.database import Transaction

T = TypeVar("T")
logger = structlog.get_logger()
CACHE_LIFE = timedelta(minutes=10)
"""Reloading now and then is what drops archived records from memory."""


@dataclass(frozen=True)
class _Loaded:
    revision: int
    at: datetime
    records: Records


class Work:
    """Keeps each center's records between commands; its revision tells if they are current."""

    def __init__(self) -> None:
        self._cache: dict[str, _Loaded] = {}

    def carry_out(
        self,
        transaction: Transaction,
        plan: CenterPlan,
        command: Command,
        occasion: Callable[[], Occasion],
    ) -> Decision:
        connection = transaction.connection
        loaded: _Loaded | None = transaction.held.get(plan.code)
        if loaded is None:
            revision = state.lock_center(connection, plan.code, plan.timezone)
        when = occasion()  # Read under the lock, so that time never runs backwards in the log.
        if loaded is None:
            before = self._load(connection, plan.code, revision - 1, when.now)
            loaded = replace(before, revision=revision)
        if isinstance(command, AdoptPlan) and (renames := renames_within(plan, loaded.records)):
            renaming.respell(connection, plan.code, renames)
            renaming.note(connection, plan.code, renames)
            loaded = replace(loaded, records=state.load(connection, plan.code, when.now))
        decision = _decide(connection, plan, loaded.records, command, when)
        state.remove_unreadable(connection, decision.changed)
        state.save(connection, plan.code, decision.changed)
        if isinstance(command, AdoptPlan):
            state.retime(connection, plan.code, decision.records, when.now)
            renaming.follow_channel(connection, plan, decision.messages, when.now)
        for record in decision.changed:
            if isinstance(record, LastStep):
                outbox.bring_forward(connection, plan.code, when.now)
            elif isinstance(record, Outage):
                outbox.drop_unposted(connection, plan.code, when.now - LONG_OUTAGE)
        log_rows.append(connection, decision.entries)
        outbox.queue(connection, plan.code, decision.messages, when.now)
        after = transaction.held[plan.code] = replace(loaded, records=decision.records)
        transaction.after_commit.append(lambda: self._cache.update({plan.code: after}))
        return decision

    def look(
        self, connection: Connection, plan: CenterPlan, view: Callable[[Center], T], when: Occasion
    ) -> T:
        loaded = self._load(
            connection, plan.code, state.revision_of(connection, plan.code), when.now
        )
        return view(Center(plan, when, loaded.records, _Fetched(connection, plan.code)))

    def in_memory(self, plan: CenterPlan, when: Occasion) -> Center:
        """As this process last saw it. Raises NotLoaded, now or on use, if that is not enough."""
        loaded = self._cache.get(plan.code)
        if loaded is None or abs(when.now - loaded.at) > CACHE_LIFE:
            raise NotLoaded
        return Center(plan, when, loaded.records, {})

    def _load(self, connection: Connection, code: str, revision: int, now: datetime) -> _Loaded:
        loaded = self._cache.get(code)
        if loaded is None or loaded.revision != revision or abs(now - loaded.at) > CACHE_LIFE:
            loaded = _Loaded(revision, now, state.load(connection, code, now))
            # A slow read must not put back what a write has replaced meanwhile.
            if self._cache.get(code, loaded).revision <= revision:
                self._cache[code] = loaded
        return loaded


def _decide(
    connection: Connection, plan: CenterPlan, records: Records, command: Command, when: Occasion
) -> Decision:
    """An archived record may prove unreadable on the way. It is then set aside first."""
    fetched = _Fetched(connection, plan.code)
    while True:
        known = len(fetched.unreadable)
        try:
            decision = decide(plan, records, command, when, fetched)
        except Exception:
            if len(fetched.unreadable) == known:
                raise
        if len(fetched.unreadable) == known:
            break
        records = {**records, Unreadable: fetched.unreadable | dict(records.get(Unreadable, {}))}
    for fault in decision.faults:
        logger.error("step_raised", center=plan.code, exc_info=fault)
    return decision


class _Fetched(dict[Query, Any]):
    """What a rule needs beyond the working set, fetched as it asks."""

    def __init__(self, connection: Connection, code: str) -> None:
        self._connection = connection
        self._code = code
        self.unreadable: dict[str, Record] = {}

    def __missing__(self, query: Query) -> Any:
        connection = self._connection
        found: Any
        if isinstance(query, RecordQuery):
            found = state.fetch_as_stored(connection, self._code, query.kind, query.key)
            if isinstance(found, Unreadable):
                self.unreadable[found.key], found = found, None
        elif isinstance(query, NumbersQuery):
            found = state.take_numbers(connection, query.count)
        elif isinstance(query, DigestQuery):
            found = log_rows.digest(connection, query)
        else:
            found = list(log_rows.read(connection, query))
        return self.setdefault(query, found)
