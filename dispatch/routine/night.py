"""Incidents staffed at night, and what keeps the center in service for them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import ClassVar

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Submission
from dispatch.kernel.forms import Entry, Field, Form
from dispatch.kernel.messages import Content, say
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal, choose
from dispatch.language.words import clip, fold
from dispatch.ledger.resources import resources
from dispatch.ledger.standing import is_staffed_all_hours, preparedness

ONE_NIGHT = timedelta(hours=18)
YES, NO = "Yes", "No"


@dataclass(frozen=True)
class Night(Record):
    archives: ClassVar[bool] = True

    incident: str
    at: datetime
    needs_support: bool = False
    county: str = ""
    frequency: str = ""
    confirmed: bool = False
    over: bool = False

    @property
    def key(self) -> str:
        return fold(self.incident)

    def archived_at(self) -> datetime | None:
        return None if self.needs_support else self.at + 2 * ONE_NIGHT

    @property
    def is_handed_over(self) -> bool:
        return self.confirmed and not self.needs_support

    @property
    def summary(self) -> str:
        if self.needs_support:
            return f"{self.incident} needs dispatch's support"
        if not self.county:
            return f"{self.incident} is staffed, and has no emergency contact for the night"
        made = "contact confirmed" if self.confirmed else "contact NOT yet confirmed"
        return (
            f"{self.incident}: the emergency contact is {self.county} on {self.frequency}, {made}"
        )


@dataclass(frozen=True)
class OpenNightForm(Command):
    incident: str


@dataclass(frozen=True)
class SetNight(Submission):
    incident: str


def staffed_at_night(center: Center) -> list[Night]:
    """The local incidents that have resources on them, and any that dispatch has named."""
    nights = {
        fold(known.incident): Night(known.incident, center.now)
        for known in resources(center)
        if known.local
    }
    for night in center.all(Night):
        if night.needs_support or (not night.over and center.now - night.at < ONE_NIGHT):
            nights[night.key] = night
    return list(nights.values())


def reasons_to_stay(center: Center) -> list[str]:
    reasons = [
        f"{known.call_sign} is travelling to {known.incident} (/dispatch arrived {known.call_sign})"
        for known in resources(center)
        if known.local and known.travelling
    ]
    reasons += [
        f"Preparedness level {preparedness(center)} requires 24-hour staffing"
    ] * is_staffed_all_hours(center)
    return reasons + [one.summary for one in staffed_at_night(center) if not one.is_handed_over]


@rule(OpenNightForm, Role.DISPATCHER)
def open_night_form(center: Center, command: OpenNightForm) -> Form:
    night = _known(center, command.incident)
    counties, either = center.plan.service.county_centers, (YES, NO)
    fields = (
        Field(
            "support",
            "Needs dispatch tonight",
            Entry.ONE_OF,
            either,
            either[not night.needs_support],
        ),
        Field(
            "county",
            "County center",
            Entry.ONE_OF if counties else Entry.LINE,
            counties,
            night.county,
        ),
        Field("frequency", "Frequency", initial=night.frequency),
        Field(
            "confirmed", "Contact made", Entry.ONE_OF, either, hint="Between the IC and the county."
        ),
    )
    intro = f"{night.incident}: who is its emergency contact while dispatch is closed?"
    return Form("Night contact", "Save", SetNight(night.incident), fields, intro)


@rule(SetNight, Role.DISPATCHER)
def set_night(center: Center, form: SetNight) -> Content:
    known = _known(center, form.incident)
    saved = {
        "support": YES if known.needs_support and "county" not in form.entries else NO,
        "confirmed": YES if known.confirmed and "county" not in form.entries else NO,
        "county": known.county,
        "frequency": known.frequency,
    }
    form = SetNight(known.incident, entries=saved | dict(form.entries))
    support, confirmed = (_yes(form, name) for name in ("support", "confirmed"))
    county, frequency = clip(form.entry("county"), 100), clip(form.entry("frequency"), 100)
    if county and center.plan.service.county_centers:
        county = choose("county center", county, center.plan.service.county_centers, field="county")
    over = not (support or county or frequency or confirmed)
    for name, value in (("county", county), ("frequency", frequency)):
        if not (support or over or value):
            raise Refusal(f"A night contact needs its {name} too. Add it.", field=name)
    night = center.put(
        Night(form.incident, center.now, support, county, frequency, confirmed, over)
    )
    text = f"{night.incident} does not need dispatch's support" if over else night.summary
    center.log("night", text)
    center.tell_dispatch(say(text))
    left = reasons_to_stay(center)
    return say(
        "Saved.", *(f"• {one}" for one in left), "Nothing now stops /dispatch close" * (not left)
    )


def _known(center: Center, typed: str) -> Night:
    """The beginning of a staffed incident's name will do."""
    alike = [one for one in staffed_at_night(center) if one.key.startswith(fold(typed))]
    exact = [one for one in alike if one.key == fold(typed)]
    return (exact or alike)[0] if exact or len(alike) == 1 else Night(typed, center.now)


def _yes(form: SetNight, name: str) -> bool:
    return choose(f"answer to {name}", form.entry(name) or NO, (YES, NO), field=name) == YES
