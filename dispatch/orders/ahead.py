"""Asking ahead: telling the next units that they are on deck, so that their answers are ready."""

from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.ledger.duty import on_duty
from dispatch.orders.delegates import delegate_for
from dispatch.orders.model import Order, batch_of, open_orders
from dispatch.orders.outcomes import end_notices
from dispatch.orders.parts import OnDeck
from dispatch.orders.turns import Candidate, candidates, is_busy


def keep_on_deck(center: Center, order: Order) -> None:
    in_line = {one.unit: one for one in candidates(center, order) if not one.passed}
    order = center.put(_refresh_notices(center, order, in_line))
    siblings = batch_of(center, order)
    # One notice serves all the requests of a command.
    told = {notice.unit for one in siblings for notice in one.on_deck if not notice.ended}
    told |= {one.page.unit for one in siblings if one.page}
    for candidate in _next_up(
        center, order, [one for one in in_line.values() if not one.was_silent]
    ):
        is_asked = candidate.unit not in told and not delegate_for(
            center, order.want, candidate.unit
        )
        if is_asked and (officer := on_duty(center, candidate.unit)):
            order = _tell(center, order, candidate, officer)
    center.put(order)


def _next_up(center: Center, order: Order, in_line: list[Candidate]) -> list[Candidate]:
    """At the last call, that is everyone on a list that asks ahead."""
    if order.is_last_call:
        return [one for one in in_line if order.policy(one.list_name).ask_ahead]
    if order.page is None:
        return []
    pages = [other.page for other in open_orders(center) if other.page]
    idle = [candidate for candidate in in_line if not is_busy(candidate, pages)]
    return idle[: order.policy(order.page.list_name).ask_ahead]


def _refresh_notices(center: Center, order: Order, in_line: dict[str, Candidate]) -> Order:
    for notice in order.on_deck:
        if notice.ended:
            continue
        if notice.unit not in in_line:
            order = end_notices(center, order, f"{notice.unit} is no longer in line", notice.unit)
        elif notice.officer != on_duty(center, notice.unit):
            order = end_notices(center, order, "you are no longer on duty", notice.unit)
    on_deck = tuple(
        notice if notice.ended else replace(notice, offered=in_line[notice.unit].offered)
        for notice in order.on_deck
    )
    return replace(order, on_deck=on_deck)


def _tell(center: Center, order: Order, candidate: Candidate, officer: str) -> Order:
    unit, serial = candidate.unit, len(order.on_deck) + 1
    center.log("on_deck", f"Told {unit} that it is on deck", order=order.id, unit=unit)
    notice = OnDeck(serial, unit, candidate.list_name, officer, center.now, candidate.offered)
    return replace(order, on_deck=(*order.on_deck, notice))
