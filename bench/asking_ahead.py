"""A model of officers, played against the real order rules. It is not a measurement of people."""

import math
from collections.abc import AsyncIterator, Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any

from bench.figures import Figure
from bench.plans import UNITS, code_of, plan_data
from bot.drill.tabletop import Tabletop
from dispatch.language.refusal import Refusal
from dispatch.orders.commands import Answer, PlaceOrder
from dispatch.orders.model import State, find_order
from dispatch.orders.parts import Want
from dispatch.plan.models import CenterPlan, Plan

ORDERS, SEED = 4000, 1
NEVER_ANSWER, MEDIAN_MINUTES, SIGMA = 0.2, 3.0, 0.9
START = datetime(2026, 7, 15, 20, tzinfo=UTC)


@dataclass(frozen=True)
class Officer:
    """They answer once, that long after the first message that asks them."""

    delay: timedelta | None
    accepts: bool


@dataclass(frozen=True)
class Way:
    policy: dict[str, Any]
    hears_late: bool = True
    """Whether an answer after the unit's window still reaches the order."""


WAYS = {
    "the defaults": Way({}),
    "one at a time, a late yes counts": Way({"ask_ahead": "0"}),
    "strictly one at a time": Way({"ask_ahead": "0"}, hears_late=False),
    "broadcast": Way({"ask_ahead": str(len(UNITS)), "ask_ahead_after": "1s"}),
}


async def measure() -> AsyncIterator[Figure]:
    for willing in (0.6, 0.3):
        chance = Random(SEED)
        days = [draw(chance, willing) for _ in range(ORDERS)]
        for name, way in WAYS.items():
            share = filled_in_time(way, days)
            yield Figure(f"{willing:.0%} would accept, {name}: filled in time", share * 100, "%")


def draw(chance: Random, willing: float) -> dict[str, Officer]:
    def officer() -> Officer:
        delay = timedelta(minutes=chance.lognormvariate(math.log(MEDIAN_MINUTES), SIGMA))
        return Officer(None if chance.random() < NEVER_ANSWER else delay, chance.random() < willing)

    return {unit: officer() for unit in UNITS}


def filled_in_time(way: Way, days: Iterable[dict[str, Officer]]) -> float:
    plan = Plan.model_validate(plan_data(1, **way.policy)).centers[code_of(0)]
    results = [_is_filled(plan, way, officers) for officers in days]
    return sum(results) / len(results)


def _is_filled(plan: CenterPlan, way: Way, officers: dict[str, Officer]) -> bool:
    table = Tabletop(plan, START)
    table.do(PlaceOrder(Want("engine", "Cedar Creek")), plan.dispatchers[0].id)
    asked: set[str] = set()
    coming: dict[str, datetime] = {}
    while (order := find_order(table.center, 1)).is_open:
        for unit in (*(turn.unit for turn in order.turns), *(one.unit for one in order.on_deck)):
            if unit not in asked and (delay := officers[unit].delay):
                coming[unit] = table.now + delay
            asked.add(unit)
        timer = table.next_timer()
        assert timer is not None
        unit = min(coming, key=coming.__getitem__, default="")
        if not unit or coming[unit] >= timer[0]:
            table.run_until(timer[0])
            continue
        table.run_until(coming.pop(unit))
        if way.hears_late or (order.page and order.page.unit == unit):
            with suppress(Refusal):
                answer = Answer(1, unit, officers[unit].accepts)
                table.do(answer, plan.units[unit].duty_officers[0].id)
    return order.state is State.FILLED
