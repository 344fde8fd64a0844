"""Advice on an aircraft order, and the text of a flight restriction request."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from astral import Observer, sun

from dispatch.aircraft.bases import nearest_bases
from dispatch.aircraft.fires import AirFire, aircraft_on, require_near
from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Submission
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.places import read_place
from dispatch.language.places.coordinates import Point
from dispatch.language.refusal import Refusal, whole_number
from dispatch.language.vocabulary import agency_key, same_kind
from dispatch.language.words import clock_time, fold
from dispatch.ledger.attachments import attached_by_name
from dispatch.orders.model import Order, open_orders
from dispatch.orders.parts import Want
from dispatch.orders.requests import category_of
from dispatch.plan.aviation import AirAdvicePlan
from dispatch.plan.response import Need

MOST_CORNERS = 100
RADIUS = r"([0-9]{1,3}(?:\.[0-9]+)?) ?(?:nmi?|nautical(?: miles?)?|(mi|miles?))?"


@dataclass(frozen=True)
class AskAdvice(Command):
    incident: str = ""


@dataclass(frozen=True)
class DraftTfr(Submission):
    incident: str


def _planned(center: Center) -> AirAdvicePlan:
    return center.plan.section(center.plan.air_advice, "air_advice")


def supervision(planned: AirAdvicePlan, agency: str, kinds: Sequence[str]) -> list[str]:
    """What the table calls for, given the kind of each aircraft on the incident."""

    def is_met(need: Need) -> bool:
        return (
            sum(fold(need.kind) == "aircraft" or same_kind(kind, need.kind) for kind in kinds)
            >= need.count
        )

    rows = (
        row for row in planned.supervision if agency_key(agency) in map(agency_key, row.agencies)
    )
    return list(dict.fromkeys(row.advice for row in rows if all(map(is_met, row.when))))


def daylight(base: str, point: Point, now: datetime, zone: ZoneInfo, margin: timedelta) -> str:
    day = now.astimezone(zone).date()
    observer = Observer(point.latitude, point.longitude)
    try:
        rises = sun.sunrise(observer, day, zone)
        # Far north the sun sets after midnight, which is on the next date.
        sets = sun.sunset(observer, day, zone)
        sets = sets if sets > rises else sun.sunset(observer, day + timedelta(days=1), zone)
    except ValueError:
        is_up = sun.elevation(observer, sun.noon(observer, day, zone)) > 0
        what = (
            "does not set: there is no cut-off" if is_up else "does not rise: there is no start-up"
        )
        return f"At {base} today the sun {what}. Go by the base's own table."
    start, cut_off, first, last = (
        clock_time(one, zone)
        for one in (rises + margin, sets - margin, rises - margin, sets + margin)
    )
    return (
        f"{base}: start-up {start}, cut-off {cut_off}. With supervision on scene, "
        f"{first} to {last}." + " CUT-OFF HAS PASSED." * (now > sets - margin)
    )


def _incident_advice(center: Center, incident: str) -> list[str]:
    plan, planned = center.plan, _planned(center)
    fire = attached_by_name(center, AirFire, incident)
    kinds = list(aircraft_on(center, fire.incident_id).values()) if fire.incident_id else []
    kinds += [one.want.kind for one in open_orders(center) if one.incident_id == fire.incident_id]
    agency = fire.facts.get("agency", planned.agency)
    lines = [
        f"On a {agency} fire: {one}"
        for one in supervision(planned, agency, [one for one in kinds if category_of(one) == "A"])
    ]
    if plan.airtankers and (not incident or any("tanker" in kind.lower() for kind in kinds)):
        for base in nearest_bases(plan.airtankers, fire.point)[: 1 if incident else None]:
            lines.append(
                daylight(
                    base,
                    plan.airtankers.bases[base].point,
                    center.now,
                    plan.zone,
                    planned.light_margin,
                )
            )
    return lines


def _order_advice(center: Center, planned: AirAdvicePlan, want: Want) -> Iterator[str]:
    if "copter" in want.kind.lower():
        sizes = [
            f"Type {one}: a manager and {count} crew"
            for one, count in planned.modules.items()
            if one in (want.types or [one])
        ]
        yield (
            f"A call-when-needed helicopter needs a module. {'; '.join(sizes)}. "
            "Restricted or limited use: a manager only."
        )
    if "infrared" in want.kind.lower():
        is_late = center.now.astimezone(center.plan.zone).time() > planned.infrared_by
        yield (
            "An infrared request must reach the coordination center by "
            f"{planned.infrared_by:%H%M} to fly tonight." + " That has passed." * is_late
        )


def advise(center: Center) -> None:
    planned = center.plan.air_advice
    placed = [one for one in center.new(Order) if one.request.startswith("A")] if planned else []
    if planned and placed:
        own = (line for order in placed for line in _order_advice(center, planned, order.want))
        if lines := list(dict.fromkeys((*own, *_incident_advice(center, placed[0].want.incident)))):
            center.tell_dispatch(say(f"Advice on {placed[0].title}", *lines))


@rule(AskAdvice, Role.MEMBER)
def ask_advice(center: Center, command: AskAdvice) -> Content:
    lines = _incident_advice(center, command.incident) or [
        "The aircraft that Toneout knows of call for nothing."
    ]
    return say(f"Aircraft advice{f' for {command.incident}' * bool(command.incident)}", *lines)


def clockwise(corners: list[Point]) -> list[Point]:
    edges = zip(corners, corners[1:] + corners[:1], strict=True)
    area = sum((b.longitude - a.longitude) * (b.latitude + a.latitude) for a, b in edges)
    return corners if area >= 0 else corners[:1] + corners[:0:-1]


@rule(DraftTfr, Role.DISPATCHER)
def draft_tfr(center: Center, form: DraftTfr) -> Content:
    planned = _planned(center)
    facts = attached_by_name(center, AirFire, form.incident).facts | dict(form.entries)
    typed = [one.strip() for one in facts.get("at", "").split(";") if one.strip()]
    if len(typed) > MOST_CORNERS:
        raise Refusal(f"A TFR has at most {MOST_CORNERS} corners here. Simplify its shape.")
    for one in typed if form.entry("at") else ():
        require_near(center, form, one)
    places = [read_place(one).point for one in typed]
    corners = [one for one in places if one]
    if len(corners) != len(places) or len(corners) in (0, 2):
        raise Refusal(
            "A TFR needs coordinates in at:, "
            "for its center or for three or more corners with ; between."
        )
    feet = re.sub(r"(?i),| ?(ft|feet|['’])? ?(msl)?$", "", facts.get("elevation", ""))
    radius = re.fullmatch(RADIUS, facts.get("radius", "0"), re.IGNORECASE)
    if radius is None:
        raise Refusal("Give the radius in nautical miles, such as radius: 5")
    ceiling = (
        f"{whole_number(feet, 30_000) + planned.tfr_feet:,} ft MSL"
        if feet
        else "TO BE GIVEN (add elevation: of the highest point)"
    )
    shape = (
        f"Radius {radius[1] if 'radius' in facts else 'TO BE GIVEN'} nm around "
        if len(corners) == 1
        else "Clockwise: "
    )
    draft = say(
        f"TFR request under 14 CFR 91.137(a)(2) for {form.incident}",
        f"1. Type of incident: {facts.get('type', 'wildfire')}",
        f"2. In effect: {facts.get('hours', 'now, sunrise to sunset')}",
        f"3. {shape}{' '.join(one.tfr for one in clockwise(corners))}",
        f"4. Up to {ceiling}",
        f"5. Air-to-air frequency: {facts.get('air', 'TO BE GIVEN')}. 24-hour telephone: "
        f"{center.plan.phone or 'TO BE GIVEN'}",
        f"6. Area: {facts.get('near', 'TO BE GIVEN')}",
        "The radius is taken as nautical miles." * bool(radius[2]),
        aside="Send it to the coordination center. Toneout has sent it nowhere.",
    )
    center.log("tfr", "; ".join(draft.as_text().splitlines()))
    return draft
