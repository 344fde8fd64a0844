"""A model of officers, played against the real order rules. It is not a measurement of people."""

import math
from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from random import Random
from statistics import mean
from typing import Any

from bench.figures import Figure
from bench.plans import UNITS, code_of, plan_data
from bot.drill.tabletop import Tabletop
from dispatch.orders.commands import Answer, PlaceOrder
from dispatch.orders.model import Order, State
from dispatch.orders.parts import Want
from dispatch.plan.models import CenterPlan, Plan

SEED = 1
NEVER_ANSWER, MEDIAN_MINUTES, SIGMA = 0.2, 3.0, 0.9
CLOCK = timedelta(minutes=30)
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


@dataclass(frozen=True)
class Result:
    """Of one command."""

    filled: int
    disturbed: int
    """Units that were paged or put on deck."""


WAYS = {
    "strictly one at a time": Way({"ask_ahead": "0"}, hears_late=False),
    "one at a time, a late yes counts": Way({"ask_ahead": "0"}),
    "no last call": Way({"last_call": "1s"}),
    "the defaults": Way({}),
    "broadcast": Way({"ask_ahead": str(len(UNITS)), "ask_ahead_after": "1s"}),
}


async def one_engine() -> AsyncIterator[Figure]:
    for figure in _figures(engines=1, commands=4000, ways=list(WAYS)):
        yield figure


async def three_engines() -> AsyncIterator[Figure]:
    for figure in _figures(engines=3, commands=2000, ways=["no last call", "the defaults"]):
        yield figure


def _figures(engines: int, commands: int, ways: list[str]) -> Iterator[Figure]:
    for willing in (0.6, 0.3):
        chance, case = Random(SEED), f"{willing:.0%} would accept"
        days = [draw(chance, willing) for _ in range(commands)]
        for name in ways:
            plan = plan_for(WAYS[name])
            results = [play(plan, WAYS[name], officers, engines) for officers in days]
            share = mean(one.filled for one in results) / engines
            yield Figure(f"{case}, {name}: filled in time", share * 100, "%")
            yield Figure(f"{case}, {name}: disturbed", mean(one.disturbed for one in results), "")
        share = mean(min(engines, _yeses_in_time(officers)) for officers in days) / engines
        yield Figure(f"{case}, the most that these officers could fill", share * 100, "%")


def _yeses_in_time(officers: dict[str, Officer]) -> int:
    return sum(bool(one.accepts and one.delay and one.delay < CLOCK) for one in officers.values())


def draw(chance: Random, willing: float) -> dict[str, Officer]:
    def officer() -> Officer:
        delay = timedelta(minutes=chance.lognormvariate(math.log(MEDIAN_MINUTES), SIGMA))
        return Officer(None if chance.random() < NEVER_ANSWER else delay, chance.random() < willing)

    return {unit: officer() for unit in UNITS}


def plan_for(way: Way) -> CenterPlan:
    """Each unit has one engine, so that three requests need three units."""
    data = plan_data(1, **way.policy)
    for unit in data["centers"][code_of(0)]["units"].values():
        del unit["resources"][1:]
    return Plan.model_validate(data).centers[code_of(0)]


def play(plan: CenterPlan, way: Way, officers: dict[str, Officer], engines: int) -> Result:
    table = Tabletop(plan, START)
    table.do(PlaceOrder(Want("engine", "Cedar Creek"), engines), plan.dispatchers[0].id)
    first_asked_on: dict[str, int] = {}
    coming: dict[str, datetime] = {}
    while True:
        orders = table.center.all(Order)
        for order in orders:
            for unit in _asked(order):
                if unit not in first_asked_on and (delay := officers[unit].delay):
                    coming[unit] = table.now + delay
                first_asked_on.setdefault(unit, order.id)
        if not any(order.is_open for order in orders):
            return Result(sum(one.state is State.FILLED for one in orders), len(first_asked_on))
        timer = table.next_timer()
        assert timer is not None
        unit = min(coming, key=coming.__getitem__, default="")
        if not unit or coming[unit] >= timer[0]:
            table.run_until(timer[0])
            continue
        table.run_until(coming.pop(unit))
        if way.hears_late or any(order.page and order.page.unit == unit for order in orders):
            answer = Answer(first_asked_on[unit], unit, officers[unit].accepts)
            table.do(answer, plan.units[unit].duty_officers[0].id)


def _asked(order: Order) -> list[str]:
    return [*(turn.unit for turn in order.turns), *(notice.unit for notice in order.on_deck)]
