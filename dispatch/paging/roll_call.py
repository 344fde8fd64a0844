"""The test page: proof that every duty officer on duty can be reached."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Receipt
from dispatch.kernel.messages import Content, Message, Tone, Urgency, button, say
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import Role, cards, rule, timer
from dispatch.language.refusal import Refusal
from dispatch.language.words import counted, spell_duration
from dispatch.ledger.duty import on_duty
from dispatch.paging.questions import Question, Typed
from dispatch.plan.models import CenterPlan

TIME_ALLOWED = timedelta(minutes=10)


@dataclass(frozen=True)
class StartRollCall(Command):
    pass


@dataclass(frozen=True)
class AnswerRollCall(Command):
    serial: int


@dataclass(frozen=True)
class RollCallReceipt(Receipt):
    serial: int
    officer: str


@dataclass(frozen=True)
class RollCall(Record):
    serial: int
    began_at: datetime
    officers: dict[str, str]
    """By unit; empty where nobody is on duty."""
    answered: dict[str, datetime] = field(default_factory=dict)
    troubles: dict[str, str] = field(default_factory=dict)
    reported: bool = False

    @property
    def paged(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.officers.values())))

    def due(self) -> datetime | None:
        return None if self.reported else self.began_at + TIME_ALLOWED

    def page_key(self, officer: str) -> str:
        return f"test:{self.serial}:{officer}"


@rule(StartRollCall, Role.DISPATCHER)
def start_roll_call(center: Center, _: StartRollCall) -> Content:
    last = center.get(RollCall)
    if last and (due := last.due()):
        raise Refusal(f"A test is running until {center.plan.time(due)}. See its card.")
    on_call = {unit: on_duty(center, unit) or "" for unit in center.plan.staffed_units}
    call = RollCall(last.serial + 1 if last else 1, center.now, on_call)
    if not call.paged:
        raise Refusal("Nobody is on duty. Add duty_officers to the plan.")
    center.put(call)
    text = f"Sent a test page to {counted(len(call.paged), 'duty officer')}"
    center.log("test", text)
    return say(f"{text}. The result comes within {spell_duration(TIME_ALLOWED)}.")


@rule(AnswerRollCall, Role.KNOWN)
def answer_roll_call(center: Center, command: AnswerRollCall) -> Content:
    call = center.get(RollCall)
    if call is None or call.serial != command.serial or center.actor not in call.paged:
        raise Refusal("That test is over. There is nothing to do.")
    if center.actor not in call.answered:
        center.log("test", f"{center.actor_name} answered the test page")
        _note(center, replace(call, answered=call.answered | {center.actor: center.now}))
    return say("Thank you. Dispatch sees that pages reach you.")


@rule(RollCallReceipt, Role.BOT)
def roll_call_receipt(center: Center, receipt: RollCallReceipt) -> None:
    call = center.get(RollCall)
    trouble = "Do Not Disturb is on" if receipt.muted else receipt.error
    if call and call.serial == receipt.serial and trouble:
        _note(center, replace(call, troubles=call.troubles | {receipt.officer: trouble}))


def _note(center: Center, call: RollCall) -> None:
    center.put(call)
    if not call.reported and len(call.answered) == len(call.paged):
        report(center, call)


@timer(RollCall)
def report(center: Center, call: RollCall) -> None:
    center.put(replace(call, reported=True))
    missing = [unit for unit, officer in call.officers.items() if officer not in call.answered]
    text = f"Test finished: {_score(call)}"
    center.log("test", text)
    center.tell_dispatch(say(text, *(_line(center.plan, call, unit) for unit in missing)))


def questions(center: Center, typed: Typed) -> Iterator[Question]:
    call = center.get(RollCall)
    if call and not call.reported and center.actor in set(call.paged) - set(call.answered):
        meaning = AnswerRollCall(call.serial) if typed.acknowledges else None
        yield Question(
            call.page_key(center.actor), "Test page", call.began_at, meaning, "reply ok."
        )


@cards(RollCall)
def _cards(plan: CenterPlan, call: RollCall) -> Iterator[Message]:
    for officer in call.paged:
        if officer in call.answered:
            page = say(
                f"You answered {plan.code}'s test page at {plan.time(call.answered[officer])}"
            )
        else:
            page = say(
                f"Test page from {plan.code}: tap to show that pages reach you",
                "This is only a test. Nothing is ordered.",
                buttons=[button("Got it", AnswerRollCall(call.serial), Tone.GO)],
            )
        receipt = RollCallReceipt(call.serial, officer)
        until = call.began_at + TIME_ALLOWED
        key = call.page_key(officer)
        yield Message(officer, page, Urgency.PAGE, key, receipt=receipt, worth_until=until)
    card = say(
        f"Test page at {plan.time(call.began_at)}: {_score(call)}",
        *(_line(plan, call, unit) for unit in call.officers),
    )
    yield Message(plan.channel, card, key=f"test:{call.serial}")


def _score(call: RollCall) -> str:
    return f"{len(call.answered)} of {counted(len(call.paged), 'duty officer')} answered"


def _line(plan: CenterPlan, call: RollCall, unit: str) -> str:
    officer = call.officers[unit]
    if not officer:
        return f"• {unit}: nobody on duty"
    if at := call.answered.get(officer):
        return f"• {unit}: {plan.name_of(officer)} answered in {spell_duration(at - call.began_at)}"
    trouble = f": {call.troubles[officer]}" if officer in call.troubles else ""
    return f"• {unit}: no answer from {plan.contact(officer)}{trouble}"
