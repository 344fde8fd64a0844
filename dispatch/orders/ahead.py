"""Asking ahead: telling the next units that they are on deck, so that their answers are ready."""

from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.ledger.duty import on_duty
from dispatch.orders.delegates import delegate_for
from dispatch.orders.model import OnDeck, Order, batch_of, open_orders
from dispatch.orders.outcomes import end_notices
from dispatch.orders.turns import Candidate, candidates, is_busy


def keep_on_deck(center: Center, order: Order) -> None:
    in_line = {one.unit: one for one in candidates(center, order) if not one.passed}
    order = _refresh_notices(center, order, in_line)
    if order.page:
        pages = [other.page for other in open_orders(center) if other.page]
        free = [candidate for candidate in in_line.values() if not is_busy(candidate, pages)]
        # One notice serves all the requests of a command.
        told = {
            notice.unit
            for sibling in batch_of(center, center.put(order))
            for notice in sibling.on_deck
            if not notice.ended
        }
        for candidate in free[: order.policy(order.page.list_name).ask_ahead]:
            is_asked = candidate.unit not in told and not delegate_for(
                center, order.want, candidate.unit
            )
            if is_asked and (officer := on_duty(center, candidate.unit)):
                order = _tell(center, order, candidate, officer)
    center.put(order)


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
