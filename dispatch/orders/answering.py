"""A unit's yes or no, whenever it comes: on its turn, ahead of it, after it, or after the end."""

from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content, Urgency, button, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal, choose
from dispatch.language.words import clip, series
from dispatch.ledger.duty import is_dispatcher, on_duty, require_unit
from dispatch.ledger.resources import find_resource, lookup, set_status
from dispatch.ledger.rotation import take_back
from dispatch.orders import notices
from dispatch.orders.clocks import catch_up, hold
from dispatch.orders.commands import AcceptFromMenu, Answer, ConfirmRolling, Swap
from dispatch.orders.delegates import DELEGATES
from dispatch.orders.model import (
    UNANSWERED,
    Order,
    Outcome,
    Standing,
    State,
    Turn,
    batch_of,
    find_order,
    require_here,
)
from dispatch.orders.outcomes import begin_turn, decline, fill, note_answered
from dispatch.orders.turns import candidates, list_of, matches
from dispatch.paging.approvals import await_leave
from dispatch.plan.resources import Status

MOST_SWAPS = 5


@rule(Answer, Role.MEMBER)
def answer(center: Center, command: Answer) -> Content | None:
    unit = choose("unit", command.unit, center.plan.units, field="unit")
    require_unit(center, unit)
    command = replace(command, unit=unit, recorded=command.recorded and is_dispatcher(center))
    order = find_order(center, command.order)
    for delegate in DELEGATES.values():
        if reply := delegate.answer(center, order, command):
            return reply
    if command.yes and (waiting := _await_permission(center, order, command)):
        return waiting
    turn = order.last_turn(unit)
    if turn and _in_time(center, order, turn, command):
        return _on_its_turn(center, order, turn, command)
    order = catch_up(center, order)
    if order.is_open:
        return _out_of_turn(center, order, command)
    if order.state is State.UNABLE_TO_FILL:
        return _after_utf(center, order, command)
    if order.unconfirmed and order.unit == unit and command.yes:
        return confirm_rolling(center, ConfirmRolling(order.id))
    undo = f" To take that back, a dispatcher runs /dispatch undo {order.id}"
    raise Refusal(f"{order.title} is already {order.ending}." + undo * (order.unit == unit))


@rule(AcceptFromMenu, Role.MEMBER)
def accept_from_menu(center: Center, command: AcceptFromMenu) -> Content | None:
    return answer(center, Answer(command.order, command.unit, True, command.entry("choice")))


def _await_permission(center: Center, order: Order, command: Answer) -> Content | None:
    """Such a yes counts from when the permission is given. The clocks run meanwhile."""
    offered = matches(center, order.want, command.unit)[0]
    known = lookup(center, command.resource or "".join(offered[:1]))
    if (
        order.state in (State.FILLED, State.CANCELLED)
        or not known
        or known.call_sign not in offered
    ):
        return None
    again = replace(command, resource=known.call_sign, at=None)
    return await_leave(center, known, order.want.incident, again)


def _in_time(center: Center, order: Order, turn: Turn, command: Answer) -> bool:
    """A typed reply counts when it was typed, but no yes fills an order past its deadline."""
    if not order.is_open or (command.yes and order.deadline <= center.now):
        return False
    if turn.outcome is Outcome.OPEN:
        return min(command.at or center.now, center.now) < turn.answer_by
    ran_out = turn.outcome in (Outcome.SILENT, Outcome.OUTAGE) and turn.counts
    return ran_out and command.at is not None and command.at < min(turn.answer_by, center.now)


def _on_its_turn(center: Center, order: Order, turn: Turn, command: Answer) -> Content | None:
    sign = _resource(center, order, command) if command.yes else ""
    if turn.move:
        take_back(center, turn.list_name, turn.move, "its answer was in time", order=order.id)
    if not command.yes:
        decline(center, order, turn, _detail(center, command))
        reply = say(
            f"{turn.unit} declined {order.title}. "
            + notices.place_words(order, turn, Outcome.DECLINED)
        )
    else:
        reply = _filled(center, fill(center, order, turn, sign, _detail(center, command)), command)
    # A tap needs no reply: the page itself changes.
    return reply if command.recorded or command.at or not turn.officers else None


def _filled(center: Center, order: Order, command: Answer) -> Content:
    others = () if command.resource else matches(center, order.want, command.unit)[0][:MOST_SWAPS]
    if command.recorded and (officer := on_duty(center, command.unit)) and officer != center.actor:
        center.tell(officer, notices.yours(order), Urgency.NOTICE)
    return say(
        f"{order.resource} is assigned to {order.title}",
        "That is the first that fits. You can swap it for another." if others else "",
        buttons=[button(f"Swap to {sign}", Swap(order.id, sign)) for sign in others],
    )


def _out_of_turn(center: Center, order: Order, command: Answer) -> Content | None:
    turn = order.last_turn(command.unit)
    if turn and turn.outcome in UNANSWERED:
        return _late(center, order, turn, command)
    _require_not_declined(order, turn)
    in_line = next((one for one in candidates(center, order) if one.unit == command.unit), None)
    if in_line is None or not in_line.offered or in_line.passed.startswith("declined"):
        why = in_line.passed if in_line else "not on its list"
        raise Refusal(f"{command.unit} is not in line for {order.title}: {why}.", field="unit")
    was_told = turn or any(notice.unit == command.unit for notice in order.on_deck)
    if not (was_told or command.recorded):
        raise Refusal(f"{command.unit} has not been asked about {order.title}. Wait for your page.")
    standing = _standing(center, order, command, late=False)
    will = f"will accept with {standing.resource}" if command.yes else "will decline"
    center.log("ahead", f"{command.unit} {will}", order=order.id, unit=command.unit)
    note_answered(center, command.unit)
    for sibling in batch_of(center, order):
        if sibling.is_open and not any(t.unit == command.unit and t.counts for t in sibling.turns):
            answered = replace(standing, answer_serial=sibling.next_answer_serial())
            center.put(sibling.with_standing(command.unit, answered))
    on_deck = any(one.unit == command.unit and not one.ended for one in order.on_deck)
    if on_deck and not (command.recorded or command.at):
        return None  # The notice itself changes.
    return say(f"{command.unit} {will} if its turn comes on {order.title}. Nothing is filled yet.")


def _late(center: Center, order: Order, turn: Turn, command: Answer) -> Content | None:
    """A late yes stands behind the unit now paged. A late no costs nothing."""
    unit = command.unit
    standing = _standing(center, order, command, late=True) if command.yes else None
    said = f"yes with {standing.resource}" if standing else f"no {_detail(center, command)}".strip()
    center.log("late", f"{unit} answered late: {said}", order=order.id, unit=unit)
    note_answered(center, unit)
    order = order.with_turn(replace(turn, late_no=not command.yes))
    center.put(order.with_standing(unit, standing))
    if standing is None:
        return say(
            f"Logged {unit}'s no on {order.title}. It came after the window, so it costs nothing."
        )
    if not order.is_open:
        return None
    if order.page is None:
        return None  # It fills in this same step, and the fill is announced.
    return say(
        f"{unit}'s yes with {standing.resource} stands, but {order.title} is not filled yet",
        f"{order.page.unit} has it now. If they do not take it, {unit} does. "
        "Do not roll until told.",
    )


def _after_utf(center: Center, order: Order, command: Answer) -> Content | None:
    unit, turn = command.unit, order.last_turn(command.unit)
    list_name = list_of(center, order, unit)
    was_told = turn or any(notice.unit == unit for notice in order.on_deck)
    if list_name is None or not (was_told or command.recorded):
        raise Refusal(f"{unit} was not asked about {order.title}.", field="unit")
    if not command.yes:
        center.log("late", f"{unit} answered no after the UTF", order=order.id, unit=unit)
        center.put(order.with_standing(unit, None))
        return say(f"Logged {unit}'s no. {order.title} was already unable to fill.")
    require_here(order)
    if command.recorded:
        offer = order.standing_of(unit)
        sign = _resource(
            center,
            order,
            replace(command, resource=command.resource or (offer.resource if offer else "")),
        )
        turn = begin_turn(center, order, unit, list_name)
        order = fill(center, replace(order, timed_out=False), turn, sign, _detail(center, command))
        return _filled(center, order, command)
    _require_not_declined(order, turn)
    standing = _standing(center, order, command, late=True)
    if (offer := order.standing_of(unit)) is None or offer.resource != standing.resource:
        hold(center, order, standing)
    return say(
        f"Do not roll yet: {order.title} is past its deadline",
        f"Dispatch has your offer of {standing.resource} and must confirm that it is still wanted.",
    )


def _require_not_declined(order: Order, turn: Turn | None) -> None:
    if turn and turn.outcome is Outcome.DECLINED:
        raise Refusal(
            f"{turn.unit} has already declined {order.title}, and its first answer counts. "
            f"If that was a mistake, a dispatcher can run /dispatch undo {order.id}",
            field="unit",
        )


def _standing(center: Center, order: Order, command: Answer, *, late: bool) -> Standing:
    sign = _resource(center, order, command) if command.yes else ""
    when = "(answered late)" if late else "(answered ahead)"
    detail = f"{_detail(center, command)} {when}".strip()
    return Standing(
        command.unit, command.yes, sign, center.now, order.next_answer_serial(), late, detail
    )


def _resource(center: Center, order: Order, command: Answer) -> str:
    """The resource named, if it fits the order, or else the first that does."""
    offered, why_not = matches(center, order.want, command.unit)
    if not offered:
        raise Refusal(f"{command.unit} cannot fill {order.title}: {why_not}.", field="unit")
    if not command.resource:
        return offered[0]
    known = find_resource(center, command.resource, field="resource")
    if known.call_sign not in offered:
        fits = known.unit == command.unit and known.status is not Status.AVAILABLE
        why = f"is {known.summary}" if fits else "does not fit"
        raise Refusal(
            f"{known.call_sign} {why}. "
            f"For #{order.id}, {command.unit} can send {series(offered, 'or', 8)}.",
            field="resource",
        )
    return known.call_sign


def _detail(center: Center, command: Answer) -> str:
    reason = f"“{clip(command.reason, 200)}”" if command.reason else ""
    return f"{reason} (recorded by {center.actor_name})".strip() if command.recorded else reason


@rule(Swap, Role.MEMBER)
def swap(center: Center, command: Swap) -> Content:
    order = find_order(center, command.order)
    turn = order.accepted
    if order.state is not State.FILLED or turn is None or order.resource is None:
        raise Refusal(f"{order.title} is not filled, so there is nothing to swap.")
    require_unit(center, turn.unit)
    old = find_resource(center, order.resource)
    if order.is_old_fill(center.now):
        raise Refusal(f"{order.title} was filled too long ago to swap. Call dispatch.")
    if old.order != order.id:
        raise Refusal(f"{old.call_sign} is no longer on #{order.id}. Call dispatch.")
    if find_resource(center, command.resource) == old:
        return say(f"{old.call_sign} is already the one on {order.title}.")
    sign = _resource(center, order, Answer(order.id, turn.unit, True, command.resource))
    new = find_resource(center, sign)
    if waiting := await_leave(center, new, order.want.incident, command):
        return waiting
    set_status(center, old, Status.AVAILABLE, f"swapped for {sign}")
    set_status(center, new, Status.ASSIGNED, incident=order.want.incident, order=order.id)
    order = order.with_turn(replace(turn, detail=f"{sign} in place of {old.call_sign}"))
    center.put(replace(order, resource=sign, ending=f"filled by {turn.unit} with {sign}"))
    news = say(f"{turn.unit} sends {sign} in place of {old.call_sign} on {order.title}")
    center.tell_dispatch(news)
    return news


@rule(ConfirmRolling, Role.MEMBER)
def confirm_rolling(center: Center, command: ConfirmRolling) -> Content:
    order = find_order(center, command.order)
    rolling = order.unconfirmed
    if rolling is None:
        raise Refusal(f"{order.title} needs no confirmation now: it is {order.ending or 'open'}.")
    require_unit(center, rolling.unit)
    text = f"{order.resource} is rolling"
    center.log("rolling", text, order=order.id, unit=rolling.unit)
    center.put(order.with_rolling(replace(rolling, ended=text)))
    if rolling.chased:
        center.tell_dispatch(say(f"{text} for {order.title}. There is no need to phone."))
    return say(f"Thank you. Dispatch sees that {text}.")
