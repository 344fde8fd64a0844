"""Logging a resource's change of location."""

from dataclasses import dataclass, replace

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Submission
from dispatch.kernel.forms import Entry, Field, Form
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.language.words import fold
from dispatch.ledger.duty import require_unit
from dispatch.ledger.resources import find_resource, of_unit

LONGEST_PLACE = 150
_HOME = ("home", "station", "thestation", "dutystation", "base", "quarters")


@dataclass(frozen=True)
class CheckIn(Command):
    call_sign: str
    place: str


@dataclass(frozen=True)
class OpenCheckInForm(Command):
    unit: str


@dataclass(frozen=True)
class SubmitCheckInForm(Submission):
    pass


@rule(CheckIn, Role.MEMBER)
def check_in(center: Center, command: CheckIn) -> Content:
    known = find_resource(center, command.call_sign)
    require_unit(center, known.unit)
    if len(command.place) > LONGEST_PLACE:
        raise Refusal(f"A place is at most {LONGEST_PLACE} characters. Shorten it.", field="place")
    place = "" if fold(command.place) in _HOME else command.place
    center.put(replace(known, location=place))
    text = f"{known.call_sign} ({known.unit}) is at {place or 'its station'}"
    center.log("check_in", text, unit=known.unit, order=known.order)
    center.tell_dispatch(say(text))
    return say(f"Logged: {text}.")


@rule(OpenCheckInForm, Role.MEMBER)
def open_check_in_form(center: Center, command: OpenCheckInForm) -> Form:
    signs = own_call_signs(center, command.unit)
    fields = (
        Field("resource", "Resource", Entry.ONE_OF, signs, "".join(signs[:1]), required=True),
        Field("place", "Location", hint="Write “station” when it is back.", required=True),
    )
    return Form("Check in", "Check in", SubmitCheckInForm(), fields)


@rule(SubmitCheckInForm, Role.MEMBER)
def submit_check_in_form(center: Center, form: SubmitCheckInForm) -> Content:
    return check_in(center, CheckIn(form.entry("resource"), form.entry("place")))


def own_call_signs(center: Center, unit: str) -> tuple[str, ...]:
    require_unit(center, unit)
    return tuple(known.call_sign for known in of_unit(center, unit))
