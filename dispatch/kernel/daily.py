"""Things that happen at set times of day. Each is one record, on the one timer mechanism."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import timer
from dispatch.language.times import next_time
from dispatch.plan.models import CenterPlan

Times = Callable[[CenterPlan], Iterable[time | None]]
Chore = Callable[[Center, datetime], None]
TOO_LATE = timedelta(hours=6)
"""After an outage a missed chore is done once, unless it is this late."""
LONGEST_WAIT = timedelta(hours=26)
"""More than the longest day."""
_CHORES: dict[str, tuple[Times, Chore]] = {}


@dataclass(frozen=True)
class Daily(Record):
    name: str
    times: tuple[time, ...]
    timezone: str
    next_at: datetime | None

    @property
    def key(self) -> str:
        return self.name

    def due(self) -> datetime | None:
        return self.next_at


def daily(name: str, times: Times) -> Callable[[Chore], Chore]:
    """Enters a chore, which is given the instant that it was due. `name` is stored, so it stays."""

    def enter(chore: Chore) -> Chore:
        _CHORES[name] = (times, chore)
        return chore

    return enter


def schedule(center: Center, order: Sequence[Chore]) -> None:
    """Chores that fall at one instant are done in this order. It must hold them all."""
    plan = center.plan
    for name in sorted(_CHORES, key=lambda name: order.index(_CHORES[name][1])):
        times = tuple(one for one in _CHORES[name][0](plan) if one is not None)
        known = center.get(Daily, name) or Daily(name, (), plan.timezone, None)
        if (known.times, known.timezone) != (times, plan.timezone):
            next_at = next_time(center.now, times, plan.zone) if times else None
            center.put(Daily(name, times, plan.timezone, next_at))
    bring_back(center)


def bring_back(center: Center) -> None:
    """After the clock has gone back. A chore just done is not done again for a small step."""
    for chore in center.all(Daily):
        if chore.next_at and chore.next_at - center.now > LONGEST_WAIT:
            center.put(replace(chore, next_at=next_time(center.now, chore.times, center.plan.zone)))


@timer(Daily)
def do_chore(center: Center, chore: Daily) -> None:
    due = chore.next_at or center.now
    following = next_time(due, chore.times, center.plan.zone)
    center.put(replace(chore, next_at=following))
    if following > center.now and center.now - due < TOO_LATE:
        _CHORES[chore.name][1](center, due)
    elif following > center.now:
        center.log("missed", f"Missed in an outage: {chore.name}, {center.plan.day_and_time(due)}")
