"""Answers that wait: given ahead of a unit's turn, or after it. A waiting yes holds nothing."""

from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.kernel.messages import say
from dispatch.ledger.duty import tell_on_duty
from dispatch.ledger.resources import lookup
from dispatch.orders.model import Order, batch_of, find_order
from dispatch.orders.parts import UNANSWERED, Standing
from dispatch.orders.turns import first_that_fits, matches


def keep_answer(center: Center, order: Order, answer: Standing) -> None:
    """It stands on every request of the command that the unit could still fill."""
    for sibling in batch_of(center, order):
        turn = sibling.last_turn(answer.unit)
        is_silent = turn is not None and turn.counts and turn.outcome in UNANSWERED
        if sibling.is_open and (turn is None or not turn.counts or (is_silent and answer.yes)):
            own = replace(
                answer, answer_serial=sibling.next_answer_serial(), late=answer.late or is_silent
            )
            center.put(sibling.with_standing(answer.unit, own))


def drop_answer(center: Center, order: Order, unit: str) -> None:
    for sibling in batch_of(center, order):
        center.put(sibling.with_standing(unit, None))


def follow_resources(center: Center, order: Order) -> Order:
    """When a yes's resource goes elsewhere, the yes moves or lapses, and both sides are told."""
    for answer in order.standing:
        if not answer.yes or answer.resource in matches(center, order.want, answer.unit)[0]:
            continue
        unit, known = answer.unit, lookup(center, answer.resource)
        gone = f"{answer.resource} is {known.summary if known else 'no longer in the plan'}"
        other = None if answer.named else first_that_fits(center, order, unit)
        for sibling in batch_of(center, order):
            if own := sibling.standing_of(unit):
                center.put(
                    sibling.with_standing(unit, replace(own, resource=other) if other else None)
                )
        if other:
            news = say(
                f"{unit}'s yes on {order.title} now stands for {other}",
                f"{gone}. Do not roll until told.",
            )
        else:
            again = f" To offer another, reply “yes {order.id}”." * bool(
                matches(center, order.want, unit)[0]
            )
            news = say(f"{unit}'s yes on {order.title} has lapsed", f"{gone}.{again}")
        center.log(
            "moved_yes" if other else "lapsed",
            f"{news.headline}: {gone}",
            order=order.id,
            unit=unit,
        )
        center.tell_dispatch(say(news.headline, f"{gone}."))
        tell_on_duty(center, [unit], news)
        order = find_order(center, order.id)
    return order
