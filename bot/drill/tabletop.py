"""One center's rules run in memory, with no Slack or database, for property tests and models."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from datetime import datetime
from typing import Any

from dispatch.decide import Decision, decide
from dispatch.editing.renames import Renames, made_in, renames_within
from dispatch.editing.respelling import Respelling
from dispatch.kernel.center import BOT, Center, NumbersQuery, Occasion, Query, RecordQuery, Records
from dispatch.kernel.command import AdoptPlan, Command, Wake
from dispatch.kernel.log import LogEntry
from dispatch.kernel.record import Record
from dispatch.plan.models import CenterPlan


class _Fetched(dict[Query, Any]):
    """What one command has asked for beyond the working set, fetched as it asks."""

    def __init__(self, fetch: Callable[[Query], Any], orders: int) -> None:
        self._fetch = fetch
        self.orders = orders

    def __missing__(self, query: Query) -> Any:
        if isinstance(query, NumbersQuery):
            self.orders += query.count
            return self.setdefault(query, range(self.orders - query.count + 1, self.orders + 1))
        return self.setdefault(query, self._fetch(query))


class Tabletop:
    """Every page is delivered at once, and a record is archived as soon as it may be.

    `watch` is given each decision with its actor, those of timers and receipts too.
    """

    def __init__(
        self,
        plan: CenterPlan,
        now: datetime,
        watch: Callable[[str, Decision], None] = lambda _actor, _decision: None,
    ) -> None:
        self.plan = plan
        self.now = now
        self.records: Records = {}
        """The working set."""
        self.saved: dict[tuple[type[Record], str], Record] = {}
        """Every record, archived or not."""
        self.log: list[LogEntry] = []
        self.orders = 0
        self._watch = watch
        self._leaving: dict[tuple[type[Record], str], datetime] = {}
        self.do(AdoptPlan())

    @property
    def center(self) -> Center:
        return self.center_for(BOT)

    def center_for(self, actor: str) -> Center:
        fetched = _Fetched(self._fetch, self.orders)
        return Center(self.plan, Occasion(self.now, actor), self.records, fetched)

    def try_out(self, command: Command, actor: str = BOT) -> Decision:
        """What would happen. Nothing is kept."""
        return self._decide(command, actor, _Fetched(self._fetch, self.orders))

    def do(self, command: Command, actor: str = BOT) -> Decision:
        fetched = _Fetched(self._fetch, self.orders)
        decision = self._decide(command, actor, fetched)
        self._save(decision)
        self.orders = fetched.orders
        self._watch(actor, decision)
        for message in decision.messages:
            if message.receipt and not message.stale:
                self.do(replace(message.receipt, posted_at=self.now))
        return decision

    def adopt(self, plan: CenterPlan) -> Decision:
        """An edit, with the renames that storage would make."""
        self.plan = plan
        if renames := renames_within(plan, self.records):
            respelled = Respelling(renames).of
            rows = {row: respelled(record) for row, record in self.saved.items()}
            self.saved = {(type(one), one.key): one for one in rows.values()}
            self._leaving = {(row[0], rows[row].key): at for row, at in self._leaving.items()}
            self.records = {
                kind: {one.key: one for one in map(respelled, records.values())}
                for kind, records in self.records.items()
            } | {Renames: {"": Renames((*made_in(self.records), *renames))}}
        return self.do(AdoptPlan(is_edit=True))

    def aside(self) -> "Tabletop":
        """A copy to play on, which nothing watches."""
        other = copy(self)
        other.saved, other._leaving, other.log = {**self.saved}, {**self._leaving}, [*self.log]
        other._watch = lambda _actor, _decision: None
        return other

    def next_timer(self) -> tuple[datetime, Wake] | None:
        timers = [
            (due, Wake(kind.stored_as, key))
            for kind, records in self.records.items()
            for key, record in records.items()
            if (due := record.due())
        ]
        return min(timers, key=lambda timer: timer[0], default=None)

    def run_until(self, instant: datetime) -> None:
        while (timer := self.next_timer()) and timer[0] <= instant:
            self.now = max(self.now, timer[0])
            self._archive()
            self.do(timer[1])
        self.now = instant
        self._archive()

    def _decide(self, command: Command, actor: str, fetched: _Fetched) -> Decision:
        occasion = Occasion(self.now, actor, seed=str(len(self.log)))
        return decide(self.plan, self.records, command, occasion, fetched)

    def _save(self, decision: Decision) -> None:
        self.records = decision.records
        self.log += decision.entries
        for record in decision.changed:
            row = type(record), record.key
            self.saved[row] = record
            self._leaving.pop(row, None)
            if not record.due() and (leaves_at := record.archived_at()):
                self._leaving[row] = leaves_at
        self._archive()

    def _archive(self) -> None:
        for kind, key in [row for row, at in self._leaving.items() if at <= self.now]:
            del self._leaving[kind, key]
            kept = {other: one for other, one in self.records[kind].items() if other != key}
            self.records = {**self.records, kind: kept}

    def _fetch(self, query: Query) -> Any:
        return self.saved.get((query.kind, query.key)) if isinstance(query, RecordQuery) else []
