"""The form on which a unit reports all its resources."""

from dataclasses import dataclass

from dispatch.kernel.center import Center
from dispatch.kernel.command import Submission
from dispatch.kernel.forms import Entry, Field, Form
from dispatch.kernel.messages import Content
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal, choose
from dispatch.language.words import fold
from dispatch.ledger.availability import SetStatus, report_status
from dispatch.ledger.duty import require_unit
from dispatch.ledger.resources import (
    STATUS_WORDS,
    Resource,
    find_resource,
    of_unit,
    read_status,
    status_line,
)
from dispatch.routine.morning import FORM_SIZE, OpenStatusForm, PickUnitToReport, note_report


@dataclass(frozen=True)
class SubmitStatusForm(Submission):
    unit: str


@rule(PickUnitToReport, Role.DISPATCHER)
def pick_unit(center: Center, command: PickUnitToReport) -> Form:
    return open_status_form(center, OpenStatusForm(command.entry("choice")))


@rule(OpenStatusForm, Role.MEMBER)
def open_status_form(center: Center, command: OpenStatusForm) -> Form:
    if fold(command.unit) not in map(fold, center.plan.units) and center.get(
        Resource, fold(command.unit)
    ):
        raise Refusal(f"That needs a status too. Try /dispatch status {command.unit} unavailable")
    unit = choose("unit", command.unit, center.plan.units)
    require_unit(center, unit)
    fields = []
    for known in of_unit(center, unit)[command.first : command.first + FORM_SIZE]:
        until = f"{known.until.astimezone(center.plan.zone):%m/%d %H%M}" if known.until else ""
        # The name holds what was shown, so that a field left alone undoes no change made meanwhile.
        name = f"{known.key}|{known.word}|{until}"
        fields += [
            Field(name, known.call_sign, Entry.ONE_OF, STATUS_WORDS, known.word, required=True),
            Field(f"{name}|until", f"{known.call_sign} until", initial=until),
        ]
    if not fields:
        raise Refusal(f"{unit} has no resources. Add them to the plan.")
    intro = "“Until” takes a time such as 1400, or a day such as Fri."
    return Form(f"{unit} status", "Report", SubmitStatusForm(unit), tuple(fields), intro)


@rule(SubmitStatusForm, Role.MEMBER)
def submit_status_form(center: Center, form: SubmitStatusForm) -> Content:
    require_unit(center, form.unit)
    changes = []
    for name in form.entries:
        key, *shown = name.split("|")
        entered = [form.entry(name), form.entry(f"{name}|until")]
        if len(shown) == 2 and entered != shown:
            status, local_only = read_status(entered[0])
            # An “until” left alone belonged to the old status.
            command = SetStatus(key, status, entered[1] * (entered[1] != shown[1]), local_only)
            try:
                report_status(center, command)
            except Refusal as refusal:
                raise Refusal(refusal.text, field=f"{name}|until") from None
            changes.append(status_line(center.plan, find_resource(center, key)))
    return note_report(center, form.unit, "; ".join(changes) or "no change")
