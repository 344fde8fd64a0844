"""The two clocks: the order's fill-or-kill deadline, and each unit's answer window."""

from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Urgency, say
from dispatch.kernel.rulebook import Role, rule, timer
from dispatch.ledger.duty import Duty, contact, officers, on_duty
from dispatch.ledger.resources import Resource, lookup
from dispatch.ledger.telling import note_told
from dispatch.orders import notices
from dispatch.orders.cards import page_content
from dispatch.orders.commands import PageReceipt
from dispatch.orders.delegates import DELEGATES
from dispatch.orders.model import Order, find_order
from dispatch.orders.outcomes import end_turn, fill_from_standing, kill, no_replacement
from dispatch.orders.parts import Outcome, Rolling, Standing, Turn
from dispatch.orders.turns import leaves_asked, standing_yeses
from dispatch.paging.reaching import send_outside


@rule(PageReceipt, Role.BOT)
def page_receipt(center: Center, receipt: PageReceipt) -> None:
    """The answer window starts when Slack takes the page."""
    order = find_order(center, receipt.order)
    turn = order.turns[receipt.turn - 1]
    if turn.taken_at:
        return
    if receipt.posted_at is None:
        if turn.outcome is Outcome.OPEN:
            _undeliverable(center, order, turn, receipt.error)
        return
    taken_at = max(turn.began_at, min(receipt.posted_at, center.now))
    turn = replace(turn, taken_at=taken_at, posted_at=receipt.posted_at, muted=receipt.muted)
    if turn.outcome is Outcome.OPEN:
        window = order.policy(turn.list_name).answer_window
        turn = replace(turn, answer_by=min(taken_at + window, order.deadline))
    center.put(order.with_turn(turn))


@timer(Order)
def order_due(center: Center, order: Order) -> None:
    if order.vacancy:
        no_replacement(center, order, "has not answered")
        return
    if not order.is_open:
        _chase_rolling(center, order)
        return
    order = catch_up(center, order)
    if not order.is_open:
        return
    if order.ask_ahead_at and order.ask_ahead_at <= center.now:
        order = center.put(replace(order, asking_ahead=True))
    if (last_call_at := order.last_call_at()) and last_call_at <= center.now:
        order = center.put(replace(order, last_called_for=order.deadline))
    page = order.page
    if page and (remind_at := page.remind_at()) and remind_at <= center.now:
        _remind(center, order, page)


def catch_up(center: Center, order: Order) -> Order:
    """End whatever has run out. An answer does this first, in case it beat the timer here."""
    if not order.is_open:
        return order
    if (page := order.page) and min(page.ends_at(), order.deadline) <= center.now:
        order = _run_out(center, order, page)
    return _expire(center, order) if order.is_open and order.deadline <= center.now else order


def _run_out(center: Center, order: Order, page: Turn) -> Order:
    if page.delegate:
        return DELEGATES[page.delegate].at_deadline(center, order, page)
    if center.missed(min(page.ends_at(), order.deadline)):
        what = "answer window ended" if page.taken_at else "page was due to go out"
        center.tell_dispatch(
            notices.phone(
                center, order, page, f"Outage: Toneout could not hear Slack when its {what}"
            )
        )
        return end_turn(center, order, page, Outcome.OUTAGE)
    if page.taken_at is None:
        limit = "within a minute" if page.ends_at() <= order.deadline else "by the deadline"
        return _undeliverable(center, order, page, f"Slack did not take it {limit}")
    if any(one and not one.approved for one in leaves_asked(center, order, page)):
        return end_turn(center, order, page, Outcome.UNPERMITTED)
    window = order.policy(page.list_name).answer_window
    in_full = page.taken_at + window <= order.deadline
    return end_turn(center, order, page, Outcome.SILENT if in_full else Outcome.CUT_SHORT)


def _undeliverable(center: Center, order: Order, page: Turn, why: str) -> Order:
    center.tell_dispatch(notices.phone(center, order, page, f"Its page was not delivered: {why}"))
    return end_turn(center, order, page, Outcome.UNDELIVERED, why)


def _expire(center: Center, order: Order) -> Order:
    yeses = standing_yeses(center, order)
    if not center.missed(order.deadline):
        if yeses:
            return fill_from_standing(center, order, yeses[0])
        return kill(center, order, "the deadline passed", timed_out=True)
    # With the bot away at the deadline, the order may have gone elsewhere by phone.
    order = kill(center, order, "the deadline passed during an outage", timed_out=True)
    for answer in yeses:
        order = keep_for_dispatch(center, order, answer)
    return order


def keep_for_dispatch(center: Center, order: Order, answer: Standing) -> Order:
    """A yes on a dead order fills nothing until a dispatcher confirms it."""
    text = f"{answer.unit} offers {answer.resource} after the UTF; held for a dispatcher"
    center.log("held", text, order=order.id, unit=answer.unit)
    center.tell_dispatch(notices.held(center, order, answer))
    return center.put(order.with_standing(answer.unit, replace(answer, late=True)))


def _remind(center: Center, order: Order, page: Turn) -> None:
    backups = [officer for officer in officers(center, page.unit) if officer not in page.officers]
    names = ", ".join(map(center.plan.name_of, backups))
    text = f"Reminded {page.unit}" + (f" and paged {names}" if backups else "")
    center.log("reminded", text, order=order.id, unit=page.unit)
    send_outside(center, page.holder, page_content(center.plan, order, page), "reminder")
    for backup in backups:
        send_outside(center, backup, page_content(center.plan, order, page), None)
    page = replace(page, reminded=page.holder, officers=(*page.officers, *backups))
    center.put(order.with_turn(page))


def _chase_rolling(center: Center, order: Order) -> None:
    rolling = order.unconfirmed
    assert rolling is not None  # Nothing else makes a closed order due.
    center.put(order.with_rolling(replace(rolling, chased=True)))
    center.log("chased", f"{rolling.unit} has not confirmed", order=order.id, unit=rolling.unit)
    center.tell(
        rolling.officer,
        say(
            f"{rolling.resource} is ordered for {order.want.incident}. Is it rolling?",
            f"Tap Rolling on #{order.id} above, or call dispatch.",
        ),
        Urgency.PAGE,
    )
    center.tell_dispatch(
        say(
            f"Phone {contact(center, rolling.unit)}: {rolling.resource} is not confirmed rolling",
            f"{order.title} was filled from a yes given earlier, and the officer may not know.",
            f"Then run /dispatch answer {order.id} {rolling.unit} "
            f"yes, or /dispatch undo {order.id}",
            buttons=[notices.undo_button(order)],
        )
    )


def keep_rolling_current(center: Center) -> None:
    for order in center.all(Order) if center.touched(Resource, Duty) else ():
        if (rolling := order.unconfirmed) is None:
            continue
        known, officer = lookup(center, order.resource or ""), on_duty(center, rolling.unit)
        if known is None or known.order != order.id:
            center.put(
                order.with_rolling(replace(rolling, ended=f"{rolling.resource} has left it"))
            )
        elif officer and officer != rolling.officer:
            order = order.with_rolling(replace(rolling, ended="this has gone with the duty"))
            again = Rolling(rolling.serial + 1, rolling.unit, known.call_sign, officer, center.now)
            center.put(order.with_rolling(again))
            note_told(center, [officer], [known.call_sign])
