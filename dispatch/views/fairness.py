"""The fairness report, which is made from the log alone."""

import statistics
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.log import Digest, DigestQuery
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.language.times import at, read_date
from dispatch.language.words import clip, counted
from dispatch.orders.parts import Outcome
from dispatch.plan.resources import Status

_TURN_ENDS = tuple(outcome.value for outcome in Outcome if outcome is not Outcome.OPEN)
_CLOSINGS = ("filled", "unable_to_fill", "cancelled")
_NO_TIME, _DAY = timedelta(), timedelta(days=1)
REPORT_EVENTS = ("placed", "paged", "passed", "status", "extended", *_TURN_ENDS, *_CLOSINGS)


@dataclass
class UnitRecord:
    unit: str
    offers: int = 0
    fills: int = 0
    declines: int = 0
    silences: int = 0
    unreached: int = 0
    skips: int = 0
    days_assigned: float = 0


@dataclass(frozen=True)
class Report:
    center: str
    first: date
    last: date
    units: list[UnitRecord]
    orders: int
    settled: int
    """Filled or unable to fill: not cancelled, and not still open."""
    filled_in_time: int
    minutes_to_fill: list[float]

    @property
    def share_in_time(self) -> float | None:
        return self.filled_in_time / self.settled if self.settled else None

    @property
    def median_minutes(self) -> float | None:
        return round(statistics.median(self.minutes_to_fill), 1) if self.minutes_to_fill else None

    @property
    def headline(self) -> str:
        if self.share_in_time is None:
            return f"{counted(self.orders, 'order')}, none settled"
        speed = (
            "" if self.median_minutes is None else f", median {self.median_minutes:g} min to fill"
        )
        share = f"{self.filled_in_time} of {self.settled} settled were filled in time"
        return f"{counted(self.orders, 'order')}: {share} ({self.share_in_time:.0%}){speed}"


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    zone: ZoneInfo
    now: datetime

    @classmethod
    def read(cls, first: str, last: str, zone: ZoneInfo, now: datetime) -> "Period":
        """This year so far, unless dates are given."""
        end = read_day(last, zone, now) if last else now.astimezone(zone).date()
        start = read_day(first, zone, now) if first else end.replace(month=1, day=1)
        if start > end:
            raise Refusal(f"{start} is after {end}. Give the earlier date first.")
        return cls(start, end, zone, now)

    @property
    def span(self) -> tuple[datetime, datetime]:
        return at(self.first, time(), self.zone), at(
            self.last + timedelta(days=1), time(), self.zone
        )


def read_day(text: str, zone: ZoneInfo, now: datetime) -> date:
    today = now.astimezone(zone).date()
    day = {"today": today, "yesterday": today - timedelta(days=1)}.get(text.lower()) or read_date(
        text
    )
    if day is None:
        raise Refusal(f"“{clip(text, 40)}” is not a date. Write it like 2026-07-15, or today.")
    return day


@dataclass(frozen=True)
class _Endings:
    """How the period's orders, and each turn on them, finally ended."""

    orders: dict[int | None, str]
    """The event that closed each order, or nothing if it is open."""
    fills: list[Mapping[str, Any]]
    turns: dict[tuple[int | None, int], tuple[str, str]]
    """The unit and the last event, by order and turn."""
    passed: set[tuple[int | None, str]]


def report(code: str, units: Iterable[str], log: Digest, period: Period) -> Report:
    """An order belongs to the day it was placed. Each turn counts by how it finally ended."""
    days, ended = _days_assigned(log, period), _endings(log, period)
    turns = Counter(
        (unit, ending, ended.orders[order]) for (order, _), (unit, ending) in ended.turns.items()
    )
    asked = {(order, unit) for (order, _), (unit, _) in ended.turns.items()}
    skips = Counter(unit for _, unit in ended.passed - asked)
    rows = {
        unit: UnitRecord(unit, skips=skips[unit], days_assigned=round(days.get(unit, 0), 1))
        for unit in (*units, *days, *(unit for unit, _, _ in turns), *sorted(skips))
    }
    for (unit, ending, closing), count in turns.items():
        _count_turns(rows[unit], ending, closing, count)
    return Report(
        code,
        period.first,
        period.last,
        list(rows.values()),
        orders=len(ended.orders),
        settled=sum(closing in ("filled", "unable_to_fill") for closing in ended.orders.values()),
        filled_in_time=sum(fill["in_time"] for fill in ended.fills),
        minutes_to_fill=[fill["seconds"] / 60 for fill in ended.fills],
    )


def _count_turns(row: UnitRecord, ending: str, closing: str, count: int) -> None:
    if ending not in (Outcome.WITHDRAWN, Outcome.UNDONE):
        row.offers += count
    if ending == Outcome.ACCEPTED and closing == "filled":
        row.fills += count
    elif ending == Outcome.DECLINED:
        row.declines += count
    elif ending in (Outcome.SILENT, Outcome.CUT_SHORT):
        row.silences += count
    elif ending in (Outcome.UNDELIVERED, Outcome.OUTAGE):
        row.unreached += count


def _endings(log: Digest, period: Period) -> _Endings:
    start, end = period.span
    orders: dict[int | None, str] = {}
    closed_with: dict[int | None, Mapping[str, Any]] = {}
    turns: dict[tuple[int | None, int], tuple[str, str]] = {}
    passed: set[tuple[int | None, str]] = set()
    for when, event, order, unit, facts in log:
        if event == "placed" and start <= when < end:
            orders[order] = ""
        elif order not in orders:
            continue
        elif "turn" in facts:
            turns[order, facts["turn"]] = unit or "", event
            if event == "undone":
                orders[order] = ""
        elif event in _CLOSINGS:
            orders[order], closed_with[order] = event, facts
        elif event == "extended":
            orders[order] = ""
        elif event == "passed" and unit:
            passed.add((order, unit))
    fills = [closed_with[order] for order, closing in orders.items() if closing == "filled"]
    return _Endings(orders, fills, turns, passed)


def _days_assigned(log: Digest, period: Period) -> dict[str, float]:
    """By unit. An assignment that began before the period counts from the period's start."""
    start, end = period.span
    days: dict[str, float] = {}
    assigned: dict[str, tuple[str, datetime]] = {}

    def add(unit: str, since: datetime, until: datetime) -> None:
        if (span := min(until, end) - max(since, start)) > _NO_TIME:
            days[unit] = days.get(unit, 0) + span / _DAY

    for when, event, _, unit, facts in log:
        if event == "status":
            if began := assigned.pop(facts["resource"], None):
                add(*began, when)
            if facts["status"] == Status.ASSIGNED:
                assigned[facts["resource"]] = unit or "", when
    for began in assigned.values():
        add(*began, period.now)
    return days


@dataclass(frozen=True)
class ShowReport(Command):
    reads_only: ClassVar[bool] = True

    first: str = ""
    last: str = ""


@rule(ShowReport, Role.MEMBER)
def show_report(center: Center, command: ShowReport) -> Content:
    plan = center.plan
    period = Period.read(command.first, command.last, plan.zone, center.now)
    log = center.read_digest(DigestQuery(plan.code, REPORT_EVENTS))
    made = report(plan.code, plan.units, log, period)
    return say(
        f"{plan.code}, {made.first} to {made.last}",
        made.headline,
        *(
            f"• {one.unit}: {counted(one.offers, 'offer')}, {one.fills} filled, "
            f"{one.declines} declined, "
            f"{one.silences} silent, {one.skips} skipped, {one.days_assigned:g} days assigned"
            for one in made.units
        ),
        aside="toneout report gives this as CSV, or as a page with charts.",
    )
