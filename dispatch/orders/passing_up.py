"""Passing an order that could not be filled up to the next level."""

from contextlib import suppress
from dataclasses import dataclass, replace

from dispatch.kernel.center import Center
from dispatch.kernel.command import Receipt
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.orders.amending import cancel
from dispatch.orders.commands import Cancel, PassUp
from dispatch.orders.model import Order, State, find_order
from dispatch.orders.parts import Want
from dispatch.orders.placing import checked, open_requests
from dispatch.paging.alerts import alert


@dataclass(frozen=True)
class OrderArrives(Receipt):
    origin: str
    order: int
    request: str
    want: Want


@dataclass(frozen=True)
class ResultArrives(Receipt):
    order: int
    text: str
    is_out: bool
    """It is being worked or has been filled up there, so it must not be filled here."""
    there: int | None = None


@dataclass(frozen=True)
class CancelArrives(Receipt):
    origin: str
    order: int
    there: int | None
    """Its number at the center that gets this, unless word of that was still on its way."""


@rule(PassUp, Role.DISPATCHER)
def pass_up(center: Center, command: PassUp) -> Content:
    order, to = find_order(center, command.order), center.plan.pass_to
    center.plan.section(to or None, "pass_to")
    if order.is_out:
        raise Refusal(f"{order.title} is already passed up. {order.passed_up}.")
    if order.state is not State.UNABLE_TO_FILL:
        raise Refusal(f"{order.title} is {order.ending or 'still open'}. Only a UTF is passed up.")
    center.put(
        replace(
            order,
            passed_up=f"Passed to {to} at {center.plan.time(center.now)}",
            is_out=to in center.plan.neighbors,
        )
    )
    center.log("passed_up", f"Passed {order.title} to {to}", order=order.id)
    if to not in center.plan.neighbors:
        return say(
            f"Logged. Now give {to} the request {order.request}.",
            f"toneout order {order.id} prints it, with its log.",
        )
    want = replace(order.want, unit="", list_name="", resource="")
    center.tell_center(
        to,
        OrderArrives(center.plan.code, order.id, order.request, want),
        f"the order {order.title}",
    )
    return say(f"Passed {order.title} to {to}. Its result will be posted here.")


@rule(OrderArrives, Role.BOT)
def order_arrives(center: Center, news: OrderArrives) -> None:
    try:
        (order,) = open_requests(center, [(checked(center.plan, news.want), 1)], news.request)
    except Refusal as refusal:
        what = f"{news.request} {news.want.what} for {news.want.incident}"
        alert(
            center,
            say(f"{news.origin} passed up {what}, which cannot be placed here", refusal.text),
        )
        text = f"{center.plan.code} could not take it. {refusal.text}"
        _report(center, news.origin, ResultArrives(news.order, text, is_out=False))
    else:
        center.put(replace(order, placed_by=news.origin, origin=(news.origin, news.order)))


def follow_passes(center: Center) -> None:
    for order in [one for one in center.changed.values() if isinstance(one, Order)]:
        before = center.before(order)
        if before is None or order.state is not before.state:
            if (
                order.state is State.UNABLE_TO_FILL
                and center.plan.pass_automatically
                and center.plan.pass_to
                and not order.passed_up
            ):
                pass_up(center, PassUp(order.id))
                order = find_order(center, order.id)
            elif order.state is State.CANCELLED and order.passed_up:
                _cancel_above(center, order)
        if order.origin and (before is None or _result(before) != _result(order)):
            is_passed_on = order.state is State.UNABLE_TO_FILL and bool(order.passed_up)
            is_out = (
                order.is_out
                or order.state in (State.OPEN, State.FILLED)
                or (is_passed_on and center.plan.pass_to not in center.plan.neighbors)
            )
            text = f"At {center.plan.code}, as #{order.id}: {_result(order)}"
            _report(center, order.origin[0], ResultArrives(order.origin[1], text, is_out, order.id))


def _cancel_above(center: Center, order: Order) -> None:
    to = center.plan.pass_to
    if to not in center.plan.neighbors:
        alert(center, say(f"Tell {to} that {order.title} is cancelled"), center.occasion.actor)
    elif order.is_out or order.passed_as:
        news = CancelArrives(center.plan.code, order.id, order.passed_as)
        center.tell_center(to, news, f"the cancellation of {order.title}")


def _result(order: Order) -> str:
    lead = "unable to fill, " * (order.state is State.UNABLE_TO_FILL)
    return ". ".join(filter(None, (lead + (order.ending or "being paged"), order.passed_up)))


def _report(center: Center, origin: str, result: ResultArrives) -> None:
    center.tell_center(origin, result, f"the result of their #{result.order}")


@rule(ResultArrives, Role.BOT)
def result_arrives(center: Center, news: ResultArrives) -> None:
    order = center.put(
        replace(
            find_order(center, news.order),
            passed_up=news.text,
            is_out=news.is_out,
            passed_as=news.there,
        )
    )
    center.log("passed_up", news.text, order=order.id)
    if news.is_out or order.state is State.CANCELLED:
        center.tell_dispatch(say(order.title, news.text))
    else:  # It has come back unfilled.
        alert(center, say(order.title, news.text), order.placed_by)


@rule(CancelArrives, Role.BOT)
def cancel_arrives(center: Center, news: CancelArrives) -> None:
    for order in [find_order(center, news.there)] if news.there else center.all(Order):
        if order.origin == (news.origin, news.order) and order.state is not State.CANCELLED:
            with suppress(Refusal):  # Its resource has been and gone.
                cancel(center, Cancel(order.id))
            center.tell_dispatch(say(f"{news.origin} has cancelled {order.title}"))
