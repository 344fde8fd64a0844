"""What a dispatcher can do to an order once it is placed: cancel, extend and undo."""

from dataclasses import replace
from datetime import timedelta

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content, Urgency, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.language.words import fold, spell_duration
from dispatch.ledger.availability import release
from dispatch.ledger.duty import on_duty
from dispatch.ledger.resources import Resource, needs_a_number, set_status
from dispatch.ledger.rotation import Step, move, rotation, take_back
from dispatch.ledger.trips import Leg, assignment_of
from dispatch.orders.clocks import catch_up
from dispatch.orders.commands import Cancel, Extend, Undo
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
from dispatch.orders.outcomes import close, reopen, withdraw
from dispatch.paging.approvals import drop_leave
from dispatch.plan.resources import Status

MOST_MINUTES = 24 * 60


@rule(Cancel, Role.DISPATCHER)
def cancel(center: Center, command: Cancel) -> Content:
    order = find_order(center, command.order)
    if order.state is State.CANCELLED:
        raise Refusal(f"{order.title} is already cancelled.")
    if command.only_if_open and not order.is_open:
        raise Refusal(
            f"{order.title} has just closed: {order.ending}. "
            f"To cancel it all the same, run /dispatch cancel {order.id}"
        )
    if turn := order.accepted:
        return _cancel_fill(center, order, turn)
    drop_leave(center, (sign for one in order.turns for sign in one.offered), order.want.incident)
    order = withdraw(center, order, "the order was cancelled")
    close(
        center,
        replace(order, timed_out=False),
        State.CANCELLED,
        f"cancelled by {center.actor_name}",
    )
    return say(f"Cancelled {order.title}.")


def _cancel_fill(center: Center, order: Order, turn: Turn) -> Content:
    if order.worked:
        raise Refusal(f"The crew has worked a shift on {order.title}. It cannot be cancelled.")
    policy = order.policy(turn.list_name)
    held = _still_on(center, order)
    if held and (trip := assignment_of(center, held)) and trip.leg is Leg.RELEASED:
        raise Refusal(
            f"{held.call_sign} is released and on its way back, so there is nothing to cancel. "
            f"When it is there, run /dispatch home {held.call_sign}"
        )
    if order.is_old_fill(center.now):
        late = f"{order.title} was filled over {spell_duration(policy.cancel_within)} ago"
        if held is None:
            raise Refusal(f"{late} and {order.resource} has left it. There is nothing to cancel.")
        _tell_unit(center, turn, say(f"Cancelled: {order.title}. {order.resource} is not needed"))
        release(center, held)
        center.put(_end_rolling(order, f"{order.resource} is released"))
        return say(f"{late}, so this is a release. {turn.unit}'s turn is used.")
    if held:
        set_status(center, held, Status.AVAILABLE, f"#{order.id} was cancelled")
    fate = "is not needed" if held or turn.delegate else "had already left it"
    news = say(
        f"Cancelled: {order.title}. {order.resource} {fate}",
        f"{order.resource} is available again." if held else "",
        _place_after_cancel(center, order, turn, policy.on_cancel),
    )
    order = _end_rolling(order, "cancelled")
    close(center, order, State.CANCELLED, f"cancelled by {center.actor_name} after the fill")
    center.tell_dispatch(news)
    _tell_unit(center, turn, news)
    return say(f"Cancelled {order.title}.")


def _place_after_cancel(center: Center, order: Order, turn: Turn, on_cancel: str) -> str:
    why = f"#{order.id} was cancelled after the fill"
    if not turn.list_name:
        return ""
    if on_cancel == "top" and turn.unit in rotation(center, turn.list_name).order:
        move(center, turn.list_name, Step.TOP, [turn.unit], why, order=order.id)
        return f"{turn.unit} goes to the top of {turn.list_name}."
    if on_cancel == "restore" and _restore(center, order, turn, why):
        return f"{turn.unit} has its place on {turn.list_name} back."
    return f"{turn.unit} stays where it is on the list."


@rule(Extend, Role.DISPATCHER)
def extend(center: Center, command: Extend) -> Content:
    if command.minutes is not None and not 1 <= command.minutes <= MOST_MINUTES:
        raise Refusal(f"Extend by 1 to {MOST_MINUTES} minutes: /dispatch extend {command.order} 15")
    order = find_order(center, command.order)
    require_here(order)
    if command.deadline not in (None, order.deadline):
        raise Refusal(f"#{order.id} is already extended, to {center.plan.time(order.deadline)}.")
    if not order.is_open and not order.timed_out:
        raise Refusal(
            f"{order.title} did not run out of time: {order.ending}. "
            "To ask again, place a new order."
        )
    more = timedelta(minutes=command.minutes) if command.minutes else order.policies[0].extend_by
    deadline = max(order.deadline, center.now) + more
    turns = []
    for turn in order.turns:
        if turn.outcome is Outcome.OPEN:
            window_ends = (turn.taken_at or turn.began_at) + order.policy(
                turn.list_name
            ).answer_window
            turn = replace(
                turn, answer_by=deadline if turn.delegate else min(window_ends, deadline)
            )
        turns.append(replace(turn, ask_again=turn.outcome in UNANSWERED and not turn.late_no))
    text = (
        f"{'Extended' if order.is_open else 'Reopened'} {order.title} "
        f"until {center.plan.time(deadline)}"
    )
    center.log("extended", text, order=order.id)
    reopen(center, replace(order, deadline=deadline, turns=tuple(turns)))
    return say(f"{text}.")


@rule(Undo, Role.DISPATCHER)
def undo(center: Center, command: Undo) -> Content:
    order = find_order(center, command.order)
    if order.state is State.CANCELLED:
        raise Refusal(f"{order.title} is cancelled. To change a place, use /dispatch move.")
    require_here(order)
    if order.worked:
        raise Refusal(f"The crew has worked a shift on {order.title}. That cannot be undone.")
    if order.is_old_fill(center.now):
        raise Refusal(
            f"{order.title} was filled too long ago to undo. Check the number, "
            "or use /dispatch release and /dispatch move."
        )
    if needs_a_number(center, order.resource or ""):
        raise Refusal(
            f"An airtanker is recalled by cancelling its order: /dispatch cancel {order.id}"
        )
    answers: list[Turn | Standing] = [
        *(turn for turn in order.turns if turn.outcome in (Outcome.ACCEPTED, Outcome.DECLINED)),
        *order.standing,
    ]
    if not answers:
        raise Refusal(
            f"{order.title} has no answer to take back. To stop it, /dispatch cancel {order.id}"
        )
    last = max(answers, key=lambda answer: answer.answer_serial)
    if isinstance(last, Standing):
        text = f"Took back {last.unit}'s waiting {'yes' if last.yes else 'no'} on {order.title}"
        center.log("undone", text, order=order.id, unit=last.unit)
        for sibling in batch_of(center, order):
            center.put(sibling.with_standing(last.unit, None))
        return say(f"{text}.")
    return _undo_turn(center, order, last)


def _undo_turn(center: Center, order: Order, turn: Turn) -> Content:
    was_yes = turn.outcome is Outcome.ACCEPTED
    text = (
        f"{center.actor_name} took back {turn.unit}'s {'yes' if was_yes else 'no'} on {order.title}"
    )
    center.log("undone", text, order=order.id, unit=turn.unit, turn=turn.serial)
    if was_yes and (held := _still_on(center, order)):
        set_status(center, held, Status.AVAILABLE, "the fill was undone")
    restored = _restore(center, order, turn, "the answer was undone")
    news = say(
        text,
        f"{order.resource} is no longer on this order." if was_yes else "",
        f"{turn.unit} has its place on {turn.list_name} back." if restored else "",
    )
    center.tell_dispatch(news)
    _tell_unit(center, turn, news)
    order = _end_rolling(order, "the fill was taken back")
    order = order.with_turn(replace(turn, outcome=Outcome.UNDONE, move=None, detail=""))
    order = reopen(center, withdraw(center, order, f"the turn goes back to {turn.unit}"))
    if catch_up(center, order).is_open:
        return say(f"Undone. #{order.id} is open again.")
    return say(f"Undone. The deadline has passed; to page again, /dispatch extend {order.id}")


def _restore(center: Center, order: Order, turn: Turn, why: str) -> bool:
    return turn.move is not None and take_back(
        center, turn.list_name, turn.move, why, order=order.id
    )


def _still_on(center: Center, order: Order) -> Resource | None:
    known = center.get(Resource, fold(order.resource or ""))
    return known if known and known.order == order.id else None


def _end_rolling(order: Order, why: str) -> Order:
    rolling = order.unconfirmed
    return order.with_rolling(replace(rolling, ended=why)) if rolling else order


def _tell_unit(center: Center, turn: Turn, news: Content) -> None:
    """Whoever was paged may have sent the engine, and so may whoever is on duty now."""
    for officer in dict.fromkeys(filter(None, (*turn.officers, on_duty(center, turn.unit)))):
        center.tell(officer, news, Urgency.PAGE)
