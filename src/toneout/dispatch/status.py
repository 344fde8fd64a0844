"""Setting a resource's status by hand, sending it to a neighbor, and releasing it."""

from dataclasses import dataclass

from toneout.dispatch.center import Center
from toneout.dispatch.command import Command
from toneout.dispatch.duty import on_duty, require_unit
from toneout.dispatch.messages import Content, Urgency, say
from toneout.dispatch.plan.models import Status
from toneout.dispatch.refusal import Refusal
from toneout.dispatch.resources import Resource, find_resource, set_status
from toneout.dispatch.rulebook import Role, rule


@dataclass(frozen=True)
class SetStatus(Command):
    call_sign: str
    status: Status


@dataclass(frozen=True)
class Send(Command):
    call_sign: str
    incident: str


@dataclass(frozen=True)
class Release(Command):
    call_sign: str


@rule(SetStatus, Role.MEMBER)
def report_status(center: Center, command: SetStatus) -> Content:
    known = find_resource(center, command.call_sign)
    require_unit(center, known.unit)
    if known.status is command.status:
        return say(f"{known.call_sign} is already {known.summary}.")
    after = set_status(center, known, command.status)
    if known.incident:
        center.tell_dispatch(
            say(
                f"{known.call_sign} ({known.unit}) is now {after.summary}",
                f"{center.actor_name} changed it. It was {known.summary}.",
            )
        )
    return say(f"{known.call_sign} is now {after.summary}.")


@rule(Send, Role.DISPATCHER)
def send(center: Center, command: Send) -> None:
    """Initial attack help to a neighbor goes by closest forces: no list is used or moved."""
    known = find_resource(center, command.call_sign)
    if known.status is not Status.AVAILABLE:
        remedy = "release {}" if known.status is Status.ASSIGNED else "status {} available"
        raise Refusal(
            f"{known.call_sign} is {known.summary}. "
            f"If it can go, first run /dispatch {remedy.format(known.call_sign)}"
        )
    set_status(center, known, Status.ASSIGNED, "initial attack help", incident=command.incident)
    news = say(
        f"{known.call_sign} ({known.unit}) is sent to {command.incident}",
        f"Initial attack help, sent by {center.actor_name}. {known.unit} keeps its place.",
    )
    center.tell_dispatch(news)
    if officer := on_duty(center, known.unit):
        center.tell(officer, news, Urgency.PAGE)


@rule(Release, Role.MEMBER)
def release_resource(center: Center, command: Release) -> None:
    known = find_resource(center, command.call_sign)
    require_unit(center, known.unit)
    if known.status is not Status.ASSIGNED:
        raise Refusal(
            f"{known.call_sign} is {known.summary}, not assigned. "
            f"To change that, run /dispatch status {known.call_sign} available"
        )
    release(center, known)


def release(center: Center, known: Resource) -> None:
    where = f" from {known.incident}" if known.incident else ""
    set_status(center, known, Status.AVAILABLE, f"released{where}")
    news = say(f"{known.call_sign} ({known.unit}) is released{where} and available again")
    center.tell_dispatch(news)
    if (officer := on_duty(center, known.unit)) and officer != center.actor:
        center.tell(officer, news)
