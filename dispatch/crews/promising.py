"""A call's people in the ledger, and what other crews leave for it."""

from dataclasses import replace

from dispatch.crews.headcounts import headcount
from dispatch.crews.model import CallStage, CrewCall, crew_plan
from dispatch.kernel.center import Center
from dispatch.language.words import fold
from dispatch.ledger.people import (
    Contingent,
    Crew,
    CrewState,
    heads_promised,
    places_of,
    promise_people,
    stand_down_people,
)
from dispatch.orders.model import Order, State
from dispatch.plan.crew import Firefighter


def enter_people(center: Center, call: CrewCall, order: Order) -> None:
    """Whoever has been accepted is held, and assigned once the crew is committed."""
    if call.stage is CallStage.ENDED and not call.is_out:
        stand_down_people(center, call.order)
        return
    contingents = tuple(
        Contingent(one.unit, one.given.heads, _names(call, one.unit))
        for one in call.sources
        if one.given.heads
    )
    name = next(turn.offered[0] for turn in reversed(order.turns) if turn.delegate)
    state = CrewState.ASSIGNED if order.state is State.FILLED else CrewState.HELD
    promise_people(center, Crew(order.id, name, order.incident_id, state, contingents))


def _names(call: CrewCall, unit: str) -> tuple[str, ...]:
    party = call.parties.get(unit)
    return tuple(one.name for one in party.people) if party else ()


def recounted(center: Center, call: CrewCall) -> CrewCall:
    """With each unit showing the people whom no other crew has."""
    sources = []
    for source in call.sources:
        count = headcount(center, source.unit).count
        away = min(heads_promised(center, source.unit, besides=call.order), count)
        sources.append(replace(source, shown=count - away, away=away))
    return replace(call, sources=tuple(sources))


def other_crew(center: Center, call: CrewCall, unit: str, person: Firefighter) -> Crew | None:
    """The crew that already has them. Two units that each save a name have two people."""

    def saves(code: str) -> bool:
        return any(
            fold(one.name) == fold(person.name) for one in crew_plan(center).unit(code).people
        )

    for crew, sender in places_of(center, person.name):
        is_this_seat = (crew.order, sender) == (call.order, unit)
        is_namesake = sender != unit and saves(unit) and saves(sender)
        if not is_this_seat and not is_namesake:
            return crew
    return None
