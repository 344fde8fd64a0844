"""Typed replies to anything but an order.

A procedure that asks a person something yields a `Question` for as long as it waits. The question
says what the typed words would mean to it, and a reply acts only if just one thing can be meant.
"""

import re
from dataclasses import dataclass
from datetime import datetime

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Button, Content, Message, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip
from dispatch.ledger.duty import apply_rule, units_of

_HEARD = r"ok(ay)?|copy( that)?|copied|got it|received|ack(nowledged?)?|roger|10-4|here"


@dataclass(frozen=True)
class Typed:
    text: str
    at: datetime
    thread: str = ""
    thread_key: str = ""
    """The key of the bot's message that heads the thread, if it has one."""
    edited: bool = False
    is_voice: bool = False
    """A voice clip. `text` is whatever came with it, and is never acted on."""

    def says(self, pattern: str) -> bool:
        words = re.sub(r"(,? thanks?( you)?)?[.!]*$", "", self.text.strip().lower())
        return not self.edited and re.fullmatch(pattern, words) is not None

    @property
    def acknowledges(self) -> bool:
        return self.says(rf"{_HEARD}|yes|y|:\+1:(:skin-tone-\d:)?")


@dataclass(frozen=True)
class Question:
    key: str
    """The key of the message that asks it."""
    title: str
    asked_at: datetime
    meaning: Command | None
    hint: str
    """How to answer, for when the words meant nothing."""
    center: str = ""
    confidant: str = ""
    """Unclear words may hold personal details, so they go to this dispatcher, not the channel."""


@dataclass(frozen=True)
class TypedCommand(Command):
    typed: Typed
    command: str


@dataclass(frozen=True)
class AskWhat(Command):
    typed: Typed
    lines: tuple[str, ...]
    buttons: tuple[Button, ...]
    confidant: str = ""


def reply_to(center: Center, typed: Typed, content: Content) -> None:
    center.messages.append(Message(center.actor, content, thread=typed.thread))


def show_dispatch(center: Center, typed: Typed, *lines: str, order: int | None = None) -> None:
    unit = next(iter(units_of(center, center.actor)), None)
    who = center.actor_name + (f" ({unit})" if unit else "")
    said = f"{who} {'edited a reply to' if typed.edited else 'wrote'} “{clip(typed.text, 500)}”"
    center.log("unclear", said, order=order, unit=unit)
    phone = f"If it matters, phone {center.plan.contact(center.actor)}."
    center.tell_dispatch(say(said, *lines, phone))


@rule(TypedCommand, Role.KNOWN)
def typed_command(center: Center, given: TypedCommand) -> None:
    try:
        reply = apply_rule(center, Command.decode(given.command))
    except Refusal as refusal:
        reply = say(refusal.text)
    reply_to(center, given.typed, reply if isinstance(reply, Content) else say("Recorded."))


@rule(AskWhat, Role.KNOWN)
def ask_what(center: Center, command: AskWhat) -> None:
    lead = "Which is that for?" if command.buttons else "That is not clear."
    content = say(f"{lead} Nothing is recorded yet.", *command.lines, buttons=command.buttons)
    reply_to(center, command.typed, content)
    note = "That is not recorded as an answer."
    if command.confidant:
        center.tell(
            command.confidant,
            say(f"{center.actor_name} wrote “{clip(command.typed.text, 500)}”", note),
        )
    else:
        show_dispatch(center, command.typed, note)
