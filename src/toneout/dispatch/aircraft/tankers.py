"""Dispatching airtankers: which goes, its A number and message, diverts, and the evening
release.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import ClassVar

from toneout.dispatch.center import Center
from toneout.dispatch.command import Command, Submission
from toneout.dispatch.daily import daily
from toneout.dispatch.duty import on_duty
from toneout.dispatch.messages import Content, Urgency, button, say
from toneout.dispatch.orders.model import Want
from toneout.dispatch.orders.outcomes import begin_turn, fill
from toneout.dispatch.orders.placing import checked, open_requests
from toneout.dispatch.orders.requests import category_of
from toneout.dispatch.overrides import unless_overridden
from toneout.dispatch.places import read_place
from toneout.dispatch.places.coordinates import Point
from toneout.dispatch.plan.aviation import AirtankersPlan
from toneout.dispatch.plan.models import Status
from toneout.dispatch.record import Record
from toneout.dispatch.refusal import Refusal, choose
from toneout.dispatch.resources import Resource, find_resource, plan_of, resources
from toneout.dispatch.rulebook import Role, after_any_change, rule, timer
from toneout.dispatch.status import Release
from toneout.dispatch.words import clip, fold, series

KM_PER_NM = 1.852
RENEW_NOTICE = timedelta(minutes=5)
KEPT_FOR_FIRE = ("at", "near", "agency", "number", "ground", "air", "reload", "hazards")


@dataclass(frozen=True)
class BaseLine(Record):
    """A base's available tankers, first in first."""

    base: str
    tankers: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return self.base


@dataclass(frozen=True)
class AirFire(Record):
    """What has been said of an incident's air operation, so that it is typed once."""

    archives: ClassVar[bool] = True

    name: str
    changed_at: datetime
    facts: dict[str, str] = field(default_factory=dict)
    no_divert_until: datetime | None = None
    prompted: bool = False

    @property
    def key(self) -> str:
        return fold(self.name)

    def due(self) -> datetime | None:
        return self.no_divert_until and self.no_divert_until - RENEW_NOTICE * (not self.prompted)

    def archived_at(self) -> datetime:
        return self.changed_at + timedelta(days=14)

    @property
    def point(self) -> Point | None:
        try:
            return read_place(self.facts.get("at", "")).point
        except Refusal:
            return None


@dataclass(frozen=True)
class SendTankers(Submission):
    incident: str
    count: int = 1
    types: tuple[str, ...] = ()


@dataclass(frozen=True)
class Divert(Submission):
    call_sign: str
    incident: str


@dataclass(frozen=True)
class Reorder(Command):
    call_sign: str
    order: int


@dataclass(frozen=True)
class NoDivert(Command):
    incident: str
    on: bool = True


@dataclass(frozen=True)
class ShowBases(Command):
    pass


def air_fire(center: Center, name: str) -> AirFire:
    return next(
        (one for one in center.all(AirFire) if one.key == fold(name)), AirFire(name, center.now)
    )


def nearest_bases(planned: AirtankersPlan, point: Point | None) -> list[str]:
    """In the plan's order, where the fire has no coordinates."""
    return sorted(
        planned.bases, key=lambda name: point.km_to(planned.bases[name].point) if point else 0
    )


def _planned(center: Center) -> AirtankersPlan:
    return center.plan.section(center.plan.airtankers, "airtankers")


def _line(center: Center, base: str) -> tuple[str, ...]:
    return (center.get(BaseLine, base) or BaseLine(base)).tankers


@after_any_change
def keep_lines(center: Center) -> None:
    """A tanker that becomes available, from a fire or a day off, joins the end."""
    for name, base in center.plan.airtankers.bases.items() if center.plan.airtankers else ():
        ready = [
            sign for sign in base.tankers if find_resource(center, sign).status is Status.AVAILABLE
        ]
        center.put(
            BaseLine(
                name,
                tuple(
                    dict.fromkeys(
                        [*(sign for sign in _line(center, name) if sign in ready), *ready]
                    )
                ),
            )
        )


@rule(ShowBases, Role.MEMBER)
def show_bases(center: Center, _: ShowBases) -> Content:
    lines = (
        f"{name}: {', '.join(_line(center, name)) or 'none available'}"
        for name in _planned(center).bases
    )
    return say("Airtankers, first in first", *lines)


@rule(SendTankers, Role.DISPATCHER)
def send_tankers(center: Center, form: SendTankers) -> Content:
    planned, fire = _planned(center), _with_facts(center, form.incident, form)
    extended = (
        choose("attack", form.entry("attack") or "initial", ("initial", "extended")) == "extended"
    )
    bases = (
        [choose("base", form.entry("base"), planned.bases)]
        if form.entry("base")
        else nearest_bases(planned, fire.point)
    )

    def is_foreign(known: Resource) -> bool:
        return not extended and fold(center.plan.units[known.unit].agency) != fold(
            fire.facts.get("agency", "-")
        )

    in_turn = [
        known
        for base in bases
        for known in sorted(
            (find_resource(center, sign) for sign in _line(center, base)), key=is_foreign
        )
        if plan_of(center.plan, known).type in (form.types or [plan_of(center.plan, known).type])
    ]
    going = in_turn[: form.count]
    if form.entry("use"):
        going = [_tanker(center, form.entry("use"))]
        if going[0].status is not Status.AVAILABLE:
            raise Refusal(
                f"{going[0].call_sign} is {going[0].summary}. To take it off a fire, "
                "use /dispatch divert"
            )
        if going != in_turn[:1]:
            unless_overridden(
                center,
                f"{in_turn[0].call_sign if in_turn else 'Another'} is next.",
                form.entry("because"),
            )
    if not going:
        raise Refusal(
            "No such airtanker is available. "
            f"Order one from {center.plan.pass_to or 'the coordination center'}."
        )
    sent = _launch(center, fire, going, form)
    short = (
        f"SHORT by {form.count - len(going)}: "
        f"order the rest from {center.plan.pass_to or 'the coordination center'}."
    )
    guessed = not (fire.point or form.entry("base")) and len(planned.bases) > 1
    return say(
        sent,
        short * (len(going) < form.count and not form.entry("use")),
        "With no coordinates in at:, the bases were taken in the plan's order." * guessed,
    )


def _with_facts(center: Center, incident: str, form: Submission) -> AirFire:
    fire = air_fire(center, incident)
    given = {
        name: clip(form.entry(name), 200 if name != "number" else 40)
        for name in KEPT_FOR_FIRE
        if form.entry(name)
    }
    return center.put(replace(fire, facts=fire.facts | given, changed_at=center.now))


def _tanker(center: Center, call_sign: str) -> Resource:
    known = find_resource(center, call_sign)
    if _planned(center).base_of(known.call_sign) is None:
        raise Refusal(f"{known.call_sign} is not among any base's tankers.")
    return known


def _launch(center: Center, fire: AirFire, going: list[Resource], form: Submission) -> str:
    """Each is an order that is filled at once, which is what gives it an A number."""
    if form.entry("request") and not form.entry("request").upper().startswith("A"):
        raise Refusal(
            "No airtanker leaves without an A number. Give request: A-7, "
            "or leave it out for the next."
        )
    plans = [plan_of(center.plan, known) for known in going]
    wants = [
        checked(
            center.plan,
            Want(one.kind, fire.name, unit=known.unit, number=fire.facts.get("number", "")),
        )
        for known, one in zip(going, plans, strict=True)
    ]
    others = [
        one.call_sign
        for one in resources(center)
        if fold(one.incident) == fire.key
        and one not in going
        and category_of(plan_of(center.plan, one).kind) == "A"
    ]
    orders = open_requests(
        center, [(want, 1) for want in wants], form.entry("request"), off_list="A"
    )
    for order, known in zip(orders, going, strict=True):
        fill(center, order, begin_turn(center, order, known.unit, ""), known.call_sign)
    requests = series(
        f"{order.request} {known.call_sign}" for order, known in zip(orders, going, strict=True)
    )
    base, facts = (
        _planned(center).base_of(going[0].call_sign) or "",
        defaultdict(lambda: "not given", fire.facts),
    )
    distance = (
        f", {fire.point.km_to(_planned(center).bases[base].point) / KM_PER_NM:.0f} nm from {base}"
        if fire.point
        else ""
    )
    types = (f"{count} Type {kind}" for kind, count in Counter(one.type for one in plans).items())
    message = say(
        f"{'FOR TOMORROW' if form.entry('for') else 'AIRTANKER DISPATCH'}: "
        f"{series(known.call_sign for known in going)} to {fire.name}",
        f"1. Incident: {fire.name}",
        f"2. Order and request number: {facts['number']}, {requests}",
        "3. Location: "
        f"{', '.join(filter(None, map(fire.facts.get, ('near', 'at')))) or 'not given'}{distance}",
        f"4. Airtankers: {series(types)}",
        f"5. Ground contact and frequency: {facts['ground']}",
        f"6. Air contact and frequency: {facts['air']}",
        f"7. Reload base: {fire.facts.get('reload', base)}",
        "8. Other aircraft: "
        f"{series([*others, *filter(None, [clip(form.entry('aircraft'), 200)])]) or 'none known'}",
        f"9. Hazards: {facts['hazards']}",
        link=fire.point.map if fire.point else "",
    )
    center.log("tanker", "; ".join(message.as_text().splitlines()), order=orders[0].id)
    center.tell_dispatch(message)
    for officer in dict.fromkeys(filter(None, (on_duty(center, known.unit) for known in going))):
        center.tell(officer, message, Urgency.PAGE)
    return f"Sent {requests} to {fire.name}."


@rule(Divert, Role.DISPATCHER)
def divert(center: Center, form: Divert) -> Content:
    known = _tanker(center, form.call_sign)
    if not known.incident or fold(known.incident) == fold(form.incident):
        raise Refusal(
            f"{known.call_sign} is {known.summary}, so there is nothing to divert. "
            "Use /dispatch tanker"
        )
    until = air_fire(center, known.incident).no_divert_until
    if until and until > center.now:
        rule_text = f"{known.incident} has a no-divert until {center.plan.time(until)}."
        unless_overridden(center, rule_text, form.entry("because"), order=known.order)
    center.log(
        "tanker",
        f"Diverted {known.call_sign} from {known.incident} to {form.incident}",
        order=known.order,
        unit=known.unit,
    )
    return say(
        _launch(center, _with_facts(center, form.incident, form), [known], form),
        "Tell the coordination center of the divert.",
    )


@rule(NoDivert, Role.DISPATCHER)
def no_divert(center: Center, command: NoDivert) -> Content:
    flying = {known.incident for known in _assigned(center)}
    fire = air_fire(center, choose("incident with airtankers", command.incident, sorted(flying)))
    until = center.now + _planned(center).no_divert_for if command.on else None
    center.put(replace(fire, no_divert_until=until, prompted=False, changed_at=center.now))
    news = say(
        f"No-divert on {fire.name} "
        + (f"until {center.plan.time(until)}" if until else "is lifted")
    )
    center.log("tanker", news.headline)
    center.tell_dispatch(news)
    return news


@timer(AirFire)
def no_divert_due(center: Center, fire: AirFire) -> None:
    if fire.no_divert_until and fire.no_divert_until > center.now:
        center.put(replace(fire, prompted=True))
        text = (
            f"The no-divert on {fire.name} ends at {center.plan.time(fire.no_divert_until)}. "
            "Is life or property still threatened?"
        )
    else:
        center.put(replace(fire, no_divert_until=None))
        text = f"The no-divert on {fire.name} has lapsed"
        center.log("tanker", text)
    center.tell_dispatch(say(text, buttons=[button("Renew", NoDivert(fire.name))]))


def _assigned(center: Center) -> list[Resource]:
    return [
        one for one in resources(center) if one.incident and _planned(center).base_of(one.call_sign)
    ]


@daily("airtanker release", lambda plan: [plan.airtankers.prompt_at] if plan.airtankers else [])
def prompt_release(center: Center, _: datetime) -> None:
    for known in _assigned(center):
        buttons = [
            button("Release", Release(known.call_sign)),
            button("Release and reorder", Reorder(known.call_sign, known.order or 0)),
        ]
        headline = (
            f"Release {known.call_sign} from {known.incident} by {_planned(center).release_by:%H%M}"
        )
        center.tell_dispatch(
            say(headline, "For tomorrow, reorder it under a new A number.", buttons=buttons)
        )


@rule(Reorder, Role.DISPATCHER)
def reorder(center: Center, command: Reorder) -> Content:
    known = _tanker(center, command.call_sign)
    if known.order != command.order:
        raise Refusal(
            f"{known.call_sign} has already left #{command.order}. It is {known.summary}."
        )
    center.log(
        "tanker",
        f"Released {known.call_sign}, to reorder it for tomorrow",
        order=known.order,
        unit=known.unit,
    )
    return say(
        _launch(
            center,
            air_fire(center, known.incident),
            [known],
            Submission(entries={"for": "tomorrow"}),
        )
    )
