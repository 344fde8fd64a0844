"""Sending a resource to a neighbor's initial attack."""

from dataclasses import dataclass

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, Urgency, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.ledger.duty import tell_on_duty
from dispatch.ledger.resources import find_resource, needs_a_number, set_status
from dispatch.paging.approvals import await_leave
from dispatch.plan.resources import Status


@dataclass(frozen=True)
class Send(Command):
    call_sign: str
    incident: str


@rule(Send, Role.DISPATCHER)
def send(center: Center, command: Send) -> Content | None:
    """Initial attack help to a neighbor goes by closest forces: no list is used or moved."""
    known = find_resource(center, command.call_sign)
    if known.status is not Status.AVAILABLE:
        remedy = "release {}" if known.status is Status.ASSIGNED else "status {} available"
        raise Refusal(
            f"{known.call_sign} is {known.summary}. "
            f"If it can go, first run /dispatch {remedy.format(known.call_sign)}"
        )
    if needs_a_number(center, known.call_sign):
        raise Refusal(
            f"No airtanker leaves without an A number. Try /dispatch tanker for {command.incident}"
        )
    if waiting := await_leave(center, known, command.incident, command):
        return waiting
    set_status(
        center, known, Status.ASSIGNED, "initial attack help", incident=command.incident, local=True
    )
    news = say(
        f"{known.call_sign} ({known.unit}) is sent to {command.incident}",
        f"Initial attack help, sent by {center.actor_name}. {known.unit} keeps its place.",
    )
    center.tell_dispatch(news)
    tell_on_duty(center, [known.unit], news, Urgency.PAGE)
    return None
