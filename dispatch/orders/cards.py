"""The messages that are kept current: an order's card, its pages and its on-deck notices."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Button, Content, Message, Tone, Urgency, button, menu, say
from dispatch.kernel.rulebook import Role, cards, rule
from dispatch.language.words import counted, series
from dispatch.orders import notices
from dispatch.orders.commands import (
    AcceptFromMenu,
    Answer,
    Cancel,
    ConfirmRolling,
    OpenAnswerForm,
    PageReceipt,
    PickSwap,
    Reopen,
    ShowOrders,
    Skip,
)
from dispatch.orders.costs import goes_to_bottom
from dispatch.orders.model import Order, State, open_orders
from dispatch.orders.parts import DELIVERY_LIMIT, UNANSWERED, OnDeck, Outcome, Rolling, Turn
from dispatch.plan.models import CenterPlan

MOST_ACCEPT_BUTTONS = 4
_WORTH_A_CALL = {
    Outcome.UNDELIVERED: "Slack did not deliver its page",
    Outcome.OUTAGE: "its answer may have been lost in the outage",
}


@cards(Order)
def order_cards(plan: CenterPlan, order: Order) -> Iterator[Message]:
    for turn in order.turns:
        yield from _pages(plan, order, turn)
    for notice in (one for one in order.on_deck if not one.is_handed_on):
        content = _on_deck(plan, order, notice)
        key = notice.key or f"deck:{order.id}:{notice.serial}"
        stale, until = bool(notice.ended), order.deadline
        yield Message(notice.officer, content, Urgency.PAGE, key, stale, worth_until=until)
    for rolling in order.rolling:
        key = f"rolling:{order.id}:{rolling.serial}"
        yield Message(
            rolling.officer, _rolling(order, rolling), Urgency.PAGE, key, bool(rolling.ended)
        )
    yield Message(plan.channel, _card(plan, order), key=f"order:{order.id}")


def _pages(plan: CenterPlan, order: Order, turn: Turn) -> Iterator[Message]:
    content, stale = page_content(plan, order, turn), bool(turn.ended_at)
    timely = partial(Message, stale=stale, worth_until=turn.answer_by)
    for officer in turn.officers:
        page = timely(officer, content, Urgency.PAGE, f"page:{order.id}:{turn.serial}:{officer}")
        if officer in turn.relieved and not stale:
            gone = say(f"{order.title}: the page went to {plan.name_of(turn.holder)} with the duty")
            page = replace(page, content=gone, stale=True)
        elif officer == turn.officers[0] or not turn.taken_at:
            until = min(turn.began_at + DELIVERY_LIMIT, order.deadline)
            page = replace(page, receipt=PageReceipt(order.id, turn.serial), worth_until=until)
        yield page
    if turn.reminded:
        reminder = say(f"Reminder: answer {order.title} by {plan.time(turn.answer_by)}")
        yield timely(turn.reminded, reminder, key=f"remind:{order.id}:{turn.serial}")


def order_of_card(key: str) -> int | None:
    """The order that a page or notice with this key is about."""
    kind, _, rest = key.partition(":")
    return int(rest.partition(":")[0]) if kind in ("page", "remind", "deck", "rolling") else None


@rule(ShowOrders, Role.MEMBER)
def show_orders(center: Center, _: ShowOrders) -> Content:
    orders = open_orders(center)
    if not orders:
        return say(f"{center.plan.code} has no open orders.")
    return say(
        f"{center.plan.code} has {counted(len(orders), 'open order')}",
        *(order_line(center.plan, order) for order in orders),
    )


def order_line(plan: CenterPlan, order: Order) -> str:
    where = f"With {order.page.unit}." if order.page else order.waiting
    return f"{order.title}: fill or kill by {plan.time(order.deadline)}. {where}"


def _card(plan: CenterPlan, order: Order) -> Content:
    if order.is_open:
        headline = f"Order {order.title}: fill or kill by {plan.time(order.deadline)}"
    elif order.is_wanting:
        headline = f"Needs a replacement: {order.title}"
    else:
        headline = f"{notices.STATE_WORDS[order.state]}: {order.title}"
    return say(
        headline,
        *notices.details(order),
        *_where_it_stands(plan, order),
        *notices.history(plan, order),
        order.passed_up,
        buttons=() if order.is_out else _buttons(plan, order),
        aside=f"Placed by {plan.name_of(order.placed_by)}, {plan.day_and_time(order.placed_at)}",
    )


def _buttons(plan: CenterPlan, order: Order) -> list[Button]:
    record = button("Record an answer", OpenAnswerForm(order.id))
    reopen, swap = button("Reopen", Reopen(order.id)), button("Swap…", PickSwap(order.id))
    if order.is_open:
        question = f"Cancel {order.title}? Paging stops."
        cancel = button("Cancel", Cancel(order.id, only_if_open=True), Tone.STOP, confirm=question)
        skip = [
            button(f"Skip {page.unit}", Skip(order.id, page.serial))
            for page in [order.page]
            if page
        ]
        return [record, notices.extend_button(order), *skip, notices.utf_button(order), cancel]
    if order.state is State.UNABLE_TO_FILL:
        return [record, notices.extend_button(order) if order.timed_out else reopen]
    if plan.airtankers and plan.airtankers.base_of(order.resource or ""):
        return []
    if order.is_wanting:
        return [swap, *notices.vacancy_buttons(order)]
    if order.state is State.CANCELLED or order.vacancy:
        return [reopen] * (not order.origin)
    is_crew = order.accepted is not None and bool(order.accepted.delegate)
    return [] if is_crew else [swap, notices.undo_button(order)]


def _where_it_stands(plan: CenterPlan, order: Order) -> Iterator[str]:
    if page := order.page:
        whom = "; ".join(map(plan.contact, page.asked)) or f"see the {page.delegate} call"
        yield f"Now with {page.unit} ({whom}) until {plan.time(page.answer_by)}"
        if page.muted or page.reminded:
            why = "Do Not Disturb is on" if page.muted else "half their time has gone"
            yield f"Phone them: {why}, so they may not have seen the page"
    elif order.vacancy:
        yield f"{order.vacancy.was} ({order.unit}) left it at {plan.time(order.vacancy.since)}"
        if until := order.vacancy.ask_until:
            yield f"{order.unit} is asked for a replacement, until {plan.time(until)}"
        elif not order.vacancy.is_wanted:
            yield "No replacement is needed"
    elif order.closed_at:
        yield f"{order.ending[0].upper()}{order.ending[1:]} at {plan.time(order.closed_at)}"
    else:
        yield order.waiting
    for turn in order.turns[-notices.TURNS_SHOWN :] if order.is_open else ():
        if turn.outcome in _WORTH_A_CALL and turn.counts and turn.officers and not turn.late_no:
            yield (
                f"Phone {turn.unit} ({plan.contact(turn.holder)}): {_WORTH_A_CALL[turn.outcome]}"
            )
    if rolling := order.unconfirmed:
        yield f"{rolling.unit} has yet to confirm that it is rolling"
    answered = {answer.unit for answer in order.standing}
    on_deck = [one.unit for one in order.on_deck if not one.ended and one.unit not in answered]
    if on_deck:
        yield f"On deck: {series(on_deck)}"
    for answer in order.standing[: notices.TURNS_SHOWN]:
        if not order.is_open:
            yield f"{answer.unit} offers {answer.resource}, if a dispatcher confirms"
        else:
            yield f"{answer.unit} will " + (
                f"accept with {answer.resource}" if answer.yes else "decline"
            )


def page_content(plan: CenterPlan, order: Order, turn: Turn) -> Content:
    if turn.outcome is not Outcome.OPEN:
        return _settled_page(order, turn)
    covers = " A decline covers every request of this order." * (len(order.batch) > 1)
    page = say(
        f"Answer by {plan.time(turn.answer_by)}: can {turn.unit} fill {order.title}?",
        *notices.details(order),
        f"You have {series(turn.offered, most=8)} available.",
        *(f"Your yes stands on {one}. Whichever fills first gets it." for one in turn.promised),
        f"If you decline, {notices.place_words(order, turn, Outcome.DECLINED)}{covers}",
        aside=f"From {plan.code}. Tap, or reply yes or no.",
    )
    return _with_choices(page, order, turn.unit, turn.offered, "Accept", "Decline")


def _settled_page(order: Order, turn: Turn) -> Content:
    if turn.outcome is Outcome.ACCEPTED:
        if order.state is State.CANCELLED:
            return say(
                f"Cancelled: {order.title}", f"{turn.unit} had accepted. It is not needed now."
            )
        if not (turn.counts and order.resource):
            return say(f"{order.title}: {turn.unit} had accepted, and is no longer on it")
        return say(
            f"{turn.unit} accepted {order.title} with {order.resource}",
            *notices.details(order),
            notices.place_words(order, turn, turn.outcome),
        )
    can_still_fill = turn.outcome in UNANSWERED and turn.counts and order.is_open
    return say(
        f"{order.title}: {turn.unit} {notices.outcome_words(turn)}",
        "" if turn.outcome is Outcome.UNDONE else notices.place_words(order, turn, turn.outcome),
        f"If you can still fill it, reply “yes {order.id}”." if can_still_fill else "",
    )


def _on_deck(plan: CenterPlan, order: Order, notice: OnDeck) -> Content:
    if notice.ended:
        return say(f"No longer on deck for {order.title}: {notice.ended}")
    answer = order.standing_of(notice.unit)
    if answer is None:
        stands = (
            "It is not your turn yet. An answer now waits for your turn, and you can change it."
        )
    elif answer.yes:
        stands = f"You will accept with {answer.resource}. Do not roll until you are told."
    else:
        stands = "You will decline. You can still change that."
    costs = goes_to_bottom(order, notice.list_name, Outcome.DECLINED)
    content = say(
        f"On deck: {notice.unit} may be next for {order.title}, due by {plan.time(order.deadline)}",
        *notices.details(order),
        f"You have {series(notice.offered, most=8)} available.",
        stands,
        "A decline costs your place only if your turn comes." if costs else "",
        aside=f"From {plan.code}.",
    )
    return _with_choices(content, order, notice.unit, notice.offered, "Will accept", "Will decline")


def _with_choices(
    content: Content, order: Order, unit: str, offered: tuple[str, ...], yes: str, no: str
) -> Content:
    many = len(offered) > MOST_ACCEPT_BUTTONS
    buttons = [
        button(
            f"{yes} {sign}" if len(offered) > 1 else yes,
            Answer(order.id, unit, True, sign),
            Tone.GO,
        )
        for sign in (offered[:1] if many else offered)
    ]
    buttons.append(button(no, Answer(order.id, unit, False), Tone.STOP))
    others = menu(f"{yes} another…", AcceptFromMenu(order.id, unit), offered[1:]) if many else None
    return replace(content, buttons=tuple(buttons), menu=others)


def _rolling(order: Order, rolling: Rolling) -> Content:
    if rolling.ended:
        return say(f"{order.title}: {rolling.ended}", *notices.details(order))
    return say(
        f"Send {rolling.resource} now: your yes filled {order.title}",
        *notices.details(order),
        "Tap Rolling within 2 minutes, so that dispatch knows you have seen this.",
        buttons=[button("Rolling", ConfirmRolling(order.id), Tone.GO)],
    )
