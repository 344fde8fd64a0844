"""One center's rules run in memory, with no Slack or database, for property tests and models."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from dispatch.decide import Decision, decide
from dispatch.kernel.center import (
    BOT,
    Center,
    NotLoaded,
    NumbersQuery,
    Occasion,
    Query,
    RecordQuery,
    Records,
)
from dispatch.kernel.command import AdoptPlan, Command, Wake
from dispatch.kernel.log import LogEntry
from dispatch.plan.models import CenterPlan


class Tabletop:
    """Nothing is ever archived here, and every page is delivered at once."""

    def __init__(self, plan: CenterPlan, now: datetime) -> None:
        self.plan = plan
        self.now = now
        self.records: Records = {}
        self.log: list[LogEntry] = []
        self._orders = 0
        self.do(AdoptPlan())

    @property
    def center(self) -> Center:
        return Center(self.plan, Occasion(self.now), self.records, {})

    def do(self, command: Command, actor: str = BOT) -> Decision:
        fetched: dict[Query, Any] = {}
        occasion = Occasion(self.now, actor, seed=str(len(self.log)))
        while True:
            try:
                decision = decide(self.plan, self.records, command, occasion, fetched)
                break
            except NotLoaded as wanted:
                fetched[wanted.query] = self._fetch(wanted.query)
        self.records = decision.records
        self.log += decision.entries
        self._orders += sum(query.count for query in fetched if isinstance(query, NumbersQuery))
        for message in decision.messages:
            if message.receipt and not message.stale:
                self.do(replace(message.receipt, posted_at=self.now))
        return decision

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
            self.do(timer[1])
        self.now = instant

    def _fetch(self, query: Query) -> Any:
        if isinstance(query, NumbersQuery):
            return range(self._orders + 1, self._orders + 1 + query.count)
        return None if isinstance(query, RecordQuery) else []
