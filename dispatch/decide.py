"""The one way into the rules: a plan, a state, a command and a time in; a decision out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from dispatch.editing.summary import sum_up
from dispatch.kernel.center import BOT, Center, Occasion, Query, Records
from dispatch.kernel.command import AdoptPlan, Command, Wake
from dispatch.kernel.log import LogEntry
from dispatch.kernel.messages import Message
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import CARDS, TIMERS, Reply, Role, rule
from dispatch.paging.pages import page_key_of
from dispatch.paging.questions import Question, Typed
from dispatch.plan.models import CenterPlan
from dispatch.procedures import ADOPTING, ASKING, SETTLING
from dispatch.sealing import apply_if_meant, sealed, sealed_reply


@dataclass(frozen=True)
class Decision:
    """`changed`, `entries` and `messages` commit together; `records` is the state after."""

    reply: Reply
    records: Records
    changed: tuple[Record, ...]
    entries: tuple[LogEntry, ...]
    messages: tuple[Message, ...]

    @property
    def has_effect(self) -> bool:
        return bool(self.changed or self.entries or self.messages)


def decide(
    plan: CenterPlan,
    records: Records,
    command: Command,
    occasion: Occasion,
    fetched: Mapping[Query, Any],
) -> Decision:
    """Raises Refusal. `fetched` gives whatever a rule needs beyond `records`."""
    center = Center(plan, occasion, records, fetched)
    reply = apply_if_meant(center, command)
    if center.changed or isinstance(command, AdoptPlan):
        center.actor = BOT
        for settle in SETTLING:
            settle(center)
    ahead = center.ahead_of_cards
    messages = (*center.messages[:ahead], *_changed_cards(center), *center.messages[ahead:])
    return Decision(
        sealed_reply(center, reply),
        center.records,
        tuple(center.changed.values()),
        tuple(center.entries),
        tuple(replace(one, content=sealed(center, one.content)) for one in messages),
    )


def _changed_cards(center: Center) -> Iterable[Message]:
    changed: dict[str, Message] = {}
    for record in center.changed.values():
        if draw := CARDS.get(type(record)):
            earlier = center.before(record)
            shown = {card.key: card for card in draw(center.plan, earlier)} if earlier else {}
            changed |= {
                card.key: card for card in draw(center.plan, record) if shown.get(card.key) != card
            }
    return changed.values()


@rule(AdoptPlan, Role.BOT)
def adopt_plan(center: Center, command: AdoptPlan) -> None:
    for adopt in ADOPTING:
        adopt(center)
    sum_up(center, command.is_edit)


@rule(Wake, Role.BOT)
def wake(center: Center, command: Wake) -> None:
    record = center.get(Record.by_kind[command.kind], command.key)
    if record is None or (due := record.due()) is None or due > center.now:
        return  # Something else got there first.
    TIMERS[type(record)](center, record)
    after = center.get(type(record), record.key)
    assert after != record, "a timer that changes nothing would fire for ever"


def open_questions(center: Center, typed: Typed) -> list[Question]:
    """What the center's actor is being asked. In a thread, only what its message asks."""
    typed = replace(typed, thread_key=page_key_of(typed.thread_key))
    return [
        replace(question, center=center.plan.code)
        for ask in ASKING
        for question in ask(center, typed)
        if typed.thread_key in ("", question.key)
    ]
