"""Orders that need someone's approval first: a person by name, and a move-up."""

from dataclasses import dataclass, replace

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Submission
from dispatch.kernel.forms import Field, Form
from dispatch.kernel.messages import Content
from dispatch.kernel.rulebook import Role, rule
from dispatch.kernel.serials import next_serial
from dispatch.language.mentions import without_mentions
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip, counted, series
from dispatch.ledger.overrides import unless_overridden
from dispatch.ledger.resources import find_resource, plan_of
from dispatch.orders.commands import PlaceOrder
from dispatch.orders.parts import Want
from dispatch.orders.placing import MOST_AT_ONCE, checked, lists_for, place, place_order
from dispatch.paging.approvals import await_approval

APPROVALS = {
    "available": "Availability confirmed with",
    "supervisor": "Supervisor's approval by",
    "gacc": "Coordination center's approval by",
}


@dataclass(frozen=True)
class RequestByName(Submission):
    """With no entries, it opens the form."""

    person: str
    incident: str


@dataclass(frozen=True)
class MoveUp(Command):
    want: Want
    count: int = 1
    ticket: int = 0
    """Set once approval is asked for, so that one approval places one order."""


@rule(RequestByName, Role.DISPATCHER)
def request_by_name(center: Center, form: RequestByName) -> Content | Form:
    required = center.plan.section(center.plan.name_requests, "name_requests").required
    known, labels = find_resource(center, form.person), {"why": "Justification", **APPROVALS}
    if not form.entries:
        fields = tuple(
            Field(name, label, required=name in ("why", *required))
            for name, label in labels.items()
        )
        return Form(
            "Name request", "Place order", form, fields, f"{known.call_sign} for {form.incident}"
        )
    if not form.entry("why"):
        raise Refusal("A name request needs its justification. Add why: TEXT", field="why")
    lacking = series(f"{name}:" for name in required if not form.entry(name))
    if lacking:
        unless_overridden(
            center, f"A name request needs {lacking} with who gave each.", form.entry("because")
        )
    grounds = tuple(
        f"{label}: {clip(form.entry(name), 300)}"
        for name, label in labels.items()
        if form.entry(name)
    )
    want = Want(
        plan_of(center.plan, known).kind,
        form.incident,
        unit=known.unit,
        resource=known.call_sign,
        grounds=grounds,
    )
    return place_order(center, PlaceOrder(want, request=form.entry("request")))


@rule(MoveUp, Role.DISPATCHER)
def move_up(center: Center, command: MoveUp) -> Content:
    approver = center.plan.section(center.plan.move_up, "move_up").approver.id
    want = checked(center.plan, command.want)
    lists_for(center.plan, want)
    if not 1 <= command.count <= MOST_AT_ONCE:
        raise Refusal(f"One command moves from 1 to {MOST_AT_ONCE}. Check the count.")
    command = replace(command, ticket=command.ticket or next_serial(center, "move-up"))
    what = f"{want.incident}: {counted(command.count, want.what)}"
    if waiting := await_approval(center, f"moveup:{command.ticket}", what, approver, command):
        return waiting
    return place(
        center,
        replace(want, grounds=(f"Approved by {without_mentions(center.plan.name_of(approver))}",)),
        command.count,
        "",
    )
