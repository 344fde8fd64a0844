"""Paging people in a fixed order until one acknowledges."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import ClassVar

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Receipt
from dispatch.kernel.messages import Content, Message, Tone, Urgency, button, say
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import Role, cards, rule, timer
from dispatch.kernel.serials import next_serial
from dispatch.language.refusal import Refusal
from dispatch.language.words import series
from dispatch.ledger.duty import is_dispatcher
from dispatch.paging.questions import Question, Typed
from dispatch.paging.reaching import send_outside
from dispatch.plan.models import CenterPlan


@dataclass(frozen=True)
class Acknowledge(Command):
    summons: str


@dataclass(frozen=True)
class SummonsReceipt(Receipt):
    summons: str
    round: int


@dataclass(frozen=True)
class Summons(Record):
    archives: ClassVar[bool] = True

    id: str
    content: Content
    groups: tuple[tuple[str, ...], ...]
    """Each is paged in turn, its people together."""
    wait: timedelta
    label: str = "Acknowledge"
    asked_by: str = ""
    is_alarm: bool = False
    """It goes round until acknowledged, and to the fallback addresses each time."""
    order: int | None = None
    rounds: int = 0
    paged_at: datetime | None = None
    began_at: datetime | None = None
    ending: str = ""
    ended_at: datetime | None = None
    gave_up: bool = False

    @property
    def key(self) -> str:
        return self.id

    def group(self, round: int) -> tuple[str, ...]:
        return self.groups[(round - 1) % len(self.groups)]

    @property
    def paged(self) -> list[str]:
        return list(dict.fromkeys(one for group in self.groups[: self.rounds] for one in group))

    def due(self) -> datetime | None:
        return (
            None if self.ending or self.gave_up or not self.paged_at else self.paged_at + self.wait
        )

    def archived_at(self) -> datetime | None:
        return self.ended_at or (self.paged_at and self.paged_at + timedelta(hours=12))

    def page_key(self, person: str) -> str:
        return f"summons:{self.id}:{person}"


def summon(center: Center, summons: Summons) -> Summons:
    """Give it an empty `id`: it is numbered here."""
    return page_next(
        center, replace(summons, id=str(next_serial(center, "summons")), began_at=center.now)
    )


def page_next(center: Center, summons: Summons) -> Summons:
    plan, headline = center.plan, summons.content.headline
    if summons.rounds >= len(summons.groups) and not summons.is_alarm:
        center.log("summons", f"Nobody acknowledged: {headline}", order=summons.order)
        phones = (f"• {plan.contact(person)}" for person in summons.paged)
        _tell(center, summons, say(f"Nobody has acknowledged. Use the phone: {headline}", *phones))
        return center.put(replace(summons, gave_up=True))
    again = summons.rounds >= len(summons.groups)
    summons = center.put(replace(summons, rounds=summons.rounds + 1, paged_at=center.now))
    group = summons.group(summons.rounds)
    center.log(
        "summons", f"Paged {series(map(plan.name_of, group))}: {headline}", order=summons.order
    )
    repeat = say(f"Still not acknowledged: {headline}")
    for person in group:
        if again:
            center.tell(person, repeat, Urgency.PAGE)
        if summons.is_alarm:
            send_outside(
                center, person, summons.content, "undelivered" if person == group[0] else None
            )
    if again:
        center.tell_dispatch(repeat)
    return summons


def stand_down(center: Center, key: str, why: str) -> None:
    summons = center.get(Summons, key) if key else None
    if summons and not summons.ending:
        center.put(replace(summons, ending=why, ended_at=center.now))


@timer(Summons)
def unanswered(center: Center, summons: Summons) -> None:
    if not summons.is_alarm:
        for person in summons.group(summons.rounds):
            send_outside(center, person, summons.content, "reminder")
    page_next(center, summons)


@rule(SummonsReceipt, Role.BOT)
def summons_receipt(center: Center, receipt: SummonsReceipt) -> None:
    summons = center.get(Summons, receipt.summons)
    if summons and receipt.error and summons.due() and summons.rounds == receipt.round:
        whom = center.plan.contact(summons.group(receipt.round)[0])
        center.tell_dispatch(say(f"Phone {whom}: their page was not delivered ({receipt.error})"))
        page_next(center, summons)


@rule(Acknowledge, Role.KNOWN)
def acknowledge(center: Center, command: Acknowledge) -> Content:
    summons = center.get(Summons, command.summons)
    if summons is None or not (center.actor in summons.paged or is_dispatcher(center)):
        raise Refusal("Sorry, that is for the people who were paged, or a dispatcher.")
    if summons.ending:
        raise Refusal(f"That is settled: {summons.ending}.")
    how = "Acknowledged by" if center.actor in summons.paged else "Confirmed by phone by"
    ending = f"{how} {center.actor_name} at {center.plan.time(center.now)}"
    stand_down(center, summons.id, ending)
    center.log("acknowledged", f"{ending}: {summons.content.headline}", order=summons.order)
    _tell(center, summons, say(f"{ending}: {summons.content.headline}"))
    return say("Thank you. That is logged.")


def _tell(center: Center, summons: Summons, news: Content) -> None:
    center.tell_dispatch(news)
    if summons.asked_by:
        center.tell(summons.asked_by, news)


def questions(center: Center, typed: Typed) -> Iterator[Question]:
    for summons in center.all(Summons):
        if not summons.ending and summons.began_at and center.actor in summons.paged:
            said = typed.acknowledges or typed.says(re.escape(summons.label.lower()))
            meaning = Acknowledge(summons.id) if said else None
            key, title = summons.page_key(center.actor), summons.content.headline
            yield Question(key, title, summons.began_at, meaning, "reply ok.")


@cards(Summons)
def _cards(plan: CenterPlan, summons: Summons) -> Iterator[Message]:
    content = summons.content
    if summons.ending:
        page = say(content.headline, *content.lines, summons.ending)
    else:
        page = replace(content, buttons=(button(summons.label, Acknowledge(summons.id), Tone.GO),))
    for number, group in enumerate(summons.groups[: summons.rounds], 1):
        alone = len(group) == 1 and not summons.is_alarm
        receipt = SummonsReceipt(summons.id, number) if alone else None
        for person in group:
            key = summons.page_key(person)
            yield Message(person, page, Urgency.PAGE, key, bool(summons.ending), receipt)
    paged = f"Paged: {'; '.join(map(plan.contact, summons.paged))}"
    card = replace(page, lines=(*page.lines, paged))
    yield Message(plan.channel, card, key=f"summons:{summons.id}")
