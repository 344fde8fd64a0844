"""The fairness report, which is made from the log alone."""

import statistics
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import ClassVar
from zoneinfo import ZoneInfo

from toneout.dispatch.center import Center
from toneout.dispatch.command import Command
from toneout.dispatch.log import LogEntry, LogQuery
from toneout.dispatch.messages import Content, say
from toneout.dispatch.orders.model import Outcome
from toneout.dispatch.plan.models import Status
from toneout.dispatch.refusal import Refusal
from toneout.dispatch.rulebook import Role, rule
from toneout.dispatch.times import at, read_date
from toneout.dispatch.words import clip, counted

_TURN_ENDS = tuple(outcome.value for outcome in Outcome if outcome is not Outcome.OPEN)
_CLOSINGS = ("filled", "unable_to_fill", "cancelled")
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


def report(code: str, units: Iterable[str], entries: Iterable[LogEntry], period: Period) -> Report:
    """An order belongs to the day it was placed. Each turn counts by how it finally ended."""
    (start, end), rows = period.span, {unit: UnitRecord(unit) for unit in units}
    closings: dict[int | None, LogEntry | None] = {}
    turns: dict[tuple[int | None, int], LogEntry] = {}
    skips: set[tuple[int | None, str]] = set()
    assigned: dict[str, LogEntry] = {}

    def row(unit: str | None) -> UnitRecord:
        return rows.setdefault(unit or "", UnitRecord(unit or ""))

    def add_days(began: LogEntry, until: datetime) -> None:
        if (span := min(until, end) - max(began.at, start)) > timedelta():
            row(began.unit).days_assigned += span / timedelta(days=1)

    for entry in entries:
        if entry.event == "status":
            if began := assigned.pop(entry.facts["resource"], None):
                add_days(began, entry.at)
            if entry.facts["status"] == Status.ASSIGNED:
                assigned[entry.facts["resource"]] = entry
        elif entry.event == "placed" and start <= entry.at < end:
            closings[entry.order] = None
        elif entry.order in closings:
            if entry.event in (*_CLOSINGS, "extended") or (
                entry.event == "undone" and "turn" in entry.facts
            ):
                closings[entry.order] = entry if entry.event in _CLOSINGS else None
            if "turn" in entry.facts:
                turns[entry.order, entry.facts["turn"]] = entry
            elif entry.event == "passed" and entry.unit:
                skips.add((entry.order, entry.unit))
    for began in assigned.values():
        add_days(began, period.now)
    for (order, _), entry in turns.items():
        skips.discard((order, entry.unit or ""))
        _count_turn(row(entry.unit), entry.event, closings[order])
    for _, unit in skips:
        row(unit).skips += 1
    settled = [one for one in closings.values() if one and one.event != "cancelled"]
    fills = [one.facts for one in settled if one.event == "filled"]
    return Report(
        code,
        period.first,
        period.last,
        [replace(one, days_assigned=round(one.days_assigned, 1)) for one in rows.values()],
        len(closings),
        len(settled),
        sum(fill["in_time"] for fill in fills),
        [fill["seconds"] / 60 for fill in fills],
    )


def _count_turn(row: UnitRecord, ending: str, closing: LogEntry | None) -> None:
    row.offers += ending not in (Outcome.WITHDRAWN, Outcome.UNDONE)
    row.fills += ending == Outcome.ACCEPTED and closing is not None and closing.event == "filled"
    row.declines += ending == Outcome.DECLINED
    row.silences += ending in (Outcome.SILENT, Outcome.CUT_SHORT)
    row.unreached += ending in (Outcome.UNDELIVERED, Outcome.OUTAGE)


@dataclass(frozen=True)
class ShowReport(Command):
    reads_only: ClassVar[bool] = True

    first: str = ""
    last: str = ""


@rule(ShowReport, Role.MEMBER)
def show_report(center: Center, command: ShowReport) -> Content:
    plan = center.plan
    period = Period.read(command.first, command.last, plan.zone, center.now)
    made = report(
        plan.code, plan.units, center.read_log(LogQuery(plan.code, events=REPORT_EVENTS)), period
    )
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
