"""Deciding which order a typed reply is about, and acting on it.

An officer may serve more than one center. So `topics` is asked of each, `interpret` chooses among
them all, and the command that it returns runs in the center concerned.
"""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import button, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.language.replies import Meaning, Reading, read_reply
from dispatch.language.words import fold, series
from dispatch.ledger.duty import is_dispatcher, units_of
from dispatch.orders.answering import answer
from dispatch.orders.cards import order_of_card
from dispatch.orders.commands import Answer
from dispatch.orders.model import IN_MIND, Order
from dispatch.orders.parts import UNANSWERED, Outcome
from dispatch.paging.questions import Typed, reply_to, show_dispatch

RECENT = timedelta(minutes=10)
MOST_CHOICES = 10


@dataclass(frozen=True)
class Topic:
    """An order that an officer's reply could be about, as it stood when the reply was typed."""

    center: str
    order: int
    unit: str
    title: str
    request: str
    call_signs: tuple[str, ...]
    is_open: bool
    lapsed_at: datetime | None
    """When its page ran out or was withdrawn."""
    batch: int = 0


@dataclass(frozen=True)
class TypedAnswer(Command):
    typed: Typed
    answer: Answer


@dataclass(frozen=True)
class AskWhich(Command):
    typed: Typed
    reading: Reading
    topics: tuple[Topic, ...]


@dataclass(frozen=True)
class Unclear(Command):
    typed: Typed
    topics: tuple[Topic, ...]


def topics(center: Center, typed: Typed) -> list[Topic]:
    orders = {order.id: order for order in center.all(Order)}
    if (number := order_of_card(typed.thread_key)) and (named := center.get(Order, str(number))):
        orders[named.id] = named
    found = (
        _topic(center, order, unit, typed.at, typed.thread_key)
        for unit in units_of(center, center.actor)
        for order in orders.values()
    )
    return [topic for topic in found if topic]


def _topic(center: Center, order: Order, unit: str, at: datetime, thread_key: str) -> Topic | None:
    """A reply never applies to a page newer than itself."""
    turns = [t for t in order.turns if t.unit == unit and (t.posted_at or t.began_at) <= at]
    notices = [one for one in order.on_deck if one.unit == unit and one.told_at <= at]
    kind, _, serial, *_ = f"{thread_key}::".split(":")
    if kind in ("page", "deck"):  # One person may hold the duty for two units.
        own = [one.serial for one in (turns if kind == "page" else notices)]
        if serial not in map(str, own):
            return None
    if not turns and not notices:
        return None
    vacancy = order.vacancy if order.unit == unit else None
    rolling = order.unconfirmed
    is_open = any(one.ended_at is None or one.ended_at > at for one in notices)
    is_open |= rolling is not None and rolling.unit == unit and rolling.asked_at <= at
    is_open |= vacancy is not None and vacancy.ask_until is not None and vacancy.since <= at
    lapsed_at = None
    if not turns:
        lapsed_at = notices[-1].ended_at
    elif turns[-1].outcome in (Outcome.OPEN, Outcome.WITHDRAWN, *UNANSWERED):
        lapsed_at = min(turns[-1].ended_at or turns[-1].answer_by, turns[-1].answer_by)
        is_open |= lapsed_at > at
    signs = tuple(fold(resource.call_sign) for resource in center.plan.units[unit].resources)
    return Topic(
        center.plan.code,
        order.id,
        unit,
        order.title,
        order.request,
        signs,
        is_open,
        lapsed_at,
        order.batch[0],
    )


def interpret(typed: Typed, known: list[Topic]) -> Command:
    reading = Reading(Meaning.UNCLEAR) if typed.edited else read_reply(typed.text)
    meant = in_question(typed, known) or (
        [] if typed.thread_key else _near(known, typed.at, IN_MIND)
    )
    if reading.meaning is Meaning.UNCLEAR:
        return Unclear(typed, tuple(meant))
    if named := _named(reading, known):
        in_mind = [topic for topic in named if topic in meant]
        meant = in_mind if typed.thread_key else in_mind or named
        reading = reading if reading.order else replace(reading, call_sign="")
    elif reading.order:
        # "yes 411" names an engine by its number alone.
        digits = str(reading.order)
        signs = {
            sign
            for topic in meant
            for sign in topic.call_signs
            if sign.lstrip("abcdefghijklmnopqrstuvwxyz") == digits
        }
        if len(signs) != 1 or reading.call_sign or reading.meaning is Meaning.DECLINE:
            return Unclear(typed, tuple(meant))
        reading = replace(reading, order=None, call_sign=signs.pop())
    if reading.call_sign:
        meant = [one for one in meant if fold(reading.call_sign) in one.call_signs] or meant
    if len({(one.center, one.batch, one.unit) for one in meant}) == 1:
        # The requests of one command share their answers.
        meant = [max(meant, key=lambda one: one.is_open)]
    if len(meant) > 1:
        return AskWhich(typed, reading, tuple(meant))
    if not meant:
        return Unclear(typed, ())
    return TypedAnswer(typed, replace(_answer(meant[0], reading), at=typed.at))


def center_of(command: Command, known: list[Topic]) -> str | None:
    """Where the command from `interpret` runs; None if it is about no order at all."""
    if isinstance(command, TypedAnswer):
        return next(topic.center for topic in known if topic.order == command.answer.order)
    assert isinstance(command, AskWhich | Unclear)
    return command.topics[0].center if command.topics else None


def in_question(typed: Typed, known: list[Topic]) -> list[Topic]:
    """The thread's order; outside a thread, open pages and those that lapsed lately."""
    if typed.thread_key:
        return [topic for topic in known if topic.order == order_of_card(typed.thread_key)]
    return _near(known, typed.at, RECENT)


def _near(known: list[Topic], at: datetime, span: timedelta) -> list[Topic]:
    return [one for one in known if one.is_open or (one.lapsed_at and at - one.lapsed_at <= span)]


def _named(reading: Reading, known: list[Topic]) -> list[Topic]:
    if reading.order:
        return [topic for topic in known if topic.order == reading.order]
    sign = fold(reading.call_sign)
    if any(sign in topic.call_signs for topic in known):
        return []
    return [topic for topic in known if fold(topic.request) == sign]


def _answer(topic: Topic, reading: Reading) -> Answer:
    return Answer(
        topic.order,
        topic.unit,
        reading.meaning is Meaning.ACCEPT,
        reading.call_sign,
        reading.reason,
    )


@rule(TypedAnswer, Role.MEMBER)
def typed_answer(center: Center, command: TypedAnswer) -> None:
    try:
        reply = answer(center, command.answer)
    except Refusal as refusal:
        reply = say(refusal.text)
        about = f"#{command.answer.order}"
        _show_dispatch(center, command.typed, command.answer.order, about)
    if reply:
        reply_to(center, command.typed, reply)


@rule(AskWhich, Role.MEMBER)
def ask_which(center: Center, command: AskWhich) -> None:
    word = "yes" if command.reading.meaning is Meaning.ACCEPT else "no"
    choices = command.topics[:MOST_CHOICES]
    one_unit = len({topic.unit for topic in choices}) == 1
    reply_to(
        center,
        command.typed,
        say(
            f"Which order is that {word} for? Nothing is recorded yet.",
            *(topic.title + ("" if topic.is_open else ", no longer with you") for topic in choices),
            f"Tap one, or reply “{word} {choices[-1].order}”." if one_unit else "Tap one.",
            buttons=[
                button(
                    f"{word.title()} to #{t.order}" + f" for {t.unit}" * (not one_unit),
                    _answer(t, command.reading),
                    center=t.center,
                )
                for t in choices
            ],
        ),
    )
    about = series((f"#{topic.order}" for topic in choices), "or")
    _show_dispatch(center, command.typed, choices[0].order, about)


@rule(Unclear, Role.KNOWN)
def unclear(center: Center, command: Unclear) -> None:
    if command.topics:
        first = command.topics[0]
        about = series((topic.title for topic in command.topics), "or", MOST_CHOICES)
        edit = "An edit changes nothing. " * command.typed.edited
        question = say(
            f"Is that a yes or a no for {about}?",
            f"{edit}Nothing is recorded yet. Reply yes or no. Dispatch has your message.",
        )
        _show_dispatch(center, command.typed, first.order, about)
    else:
        question = say(
            "You have no open page, so nothing is recorded. Dispatch has your message.",
            "To change an answer that you have given, call dispatch.",
        )
        _show_dispatch(center, command.typed, None, "")
    reply_to(center, command.typed, question)


def _show_dispatch(center: Center, typed: Typed, order: int | None, about: str) -> None:
    if not is_dispatcher(center) or units_of(center, center.actor):
        note = f"That is not recorded as an answer on {about}." if about else "No page is open."
        show_dispatch(center, typed, note, order=order)
