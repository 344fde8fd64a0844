"""The verbs about the crew call."""

import re

from dispatch.crews.headcounts import ReportPeople, ShowPeople
from dispatch.crews.model import (
    CommitCrew,
    Offer,
    OpenNamesForm,
    SetMeeting,
    SetShares,
    ShowManifest,
    Worked,
)
from dispatch.crews.starting import OrderCrew
from dispatch.kernel.command import Command
from dispatch.orders.parts import Want
from dispatch.orders.placing import read_types
from handlers.commands.line import BECAUSE, ORDER, Line, verb

_AS_GIVEN = ("number", "needed", "report", "note")


@verb(
    "crew [for INCIDENT [type: 2|2IA] [detail: usfs] [number: …] [needed: …] [report: "
    "…] [note: …]]",
    "Start a crew call. On its own, it shows whether the zone has a crew.",
    topic="crews",
    example="crew for Moose Creek",
    options=("type", "detail", "request", *_AS_GIVEN),
    free_text=("needed", "report", "note"),
)
def crew(line: Line) -> Command:
    if not line.words and set(line.options) <= {"center"}:
        return ShowPeople()
    (incident,) = line.match("for (.+)", "A crew call needs “for” and the incident's name.")
    types, detail = read_types(line.option("type")), line.option("detail")
    want = Want(
        "",
        incident,
        types,
        (),
        grounds=(),
        detail=detail,
        **{name: line.option(name) for name in _AS_GIVEN},
    )
    return OrderCrew(want, line.option("request"))


@verb(
    "people UNIT [COUNT] [quals: CRWB, 2 FFT1]",
    "Report how many people a unit has for a crew.",
    topic="crews",
    example="people 1701 5 quals: CRWB, FFT1",
    options=("quals",),
)
def people(line: Line) -> Command:
    unit, count = line.match(r"(.+?)(?: ([0-9]+))?", "That needs a unit and a count.")
    return ReportPeople(unit, entries={"count": count} | line.given(("quals",)) if count else {})


@verb(
    "seats ORDER UNIT SEATS",
    "Record that a unit can fill fewer seats, or 0 to drop out.",
    topic="crews",
    example="seats 12 CMS 1",
)
def seats(line: Line) -> Command:
    number, unit, count = line.match(
        rf"{ORDER} (.+) ([0-9]+)", "That needs the order, the unit and a number of seats."
    )
    return Offer(int(number), unit, entries={"seats": count})


@verb("names ORDER UNIT", "Give a unit's names.", topic="crews", example="names 12 CMS")
def names(line: Line) -> Command:
    number, unit = line.match(rf"{ORDER} (.+)", "That needs the order and the unit.")
    return OpenNamesForm(int(number), unit)


@verb(
    "shares ORDER [UNIT SEATS, …]",
    "Out of season, set each unit's seats.",
    topic="crews",
    example="shares 12 1701 6, CMS 4",
)
def shares(line: Line) -> Command:
    number, pairs = line.match(
        rf"{ORDER}((?:,? \S+ [0-9]+)*)", "That needs the order, then each unit and its seats."
    )
    return SetShares(int(number), entries=dict(re.findall(r"([^\s,]+) ([0-9]+)", pairs)))


@verb(
    "meet ORDER TIME AND PLACE",
    "Tell the crew where to assemble.",
    topic="crews",
    example="meet 12 1600 at the air base",
    free_text=("",),
)
def meet(line: Line) -> Command:
    number, where = line.match(
        rf"{ORDER}(?: (.+))?", "That needs the order, then the time and place."
    )
    return SetMeeting(int(number), entries={"meeting": where})


@verb(
    "commit ORDER [because REASON]",
    "Commit the crew. A reason overrides the standard.",
    topic="crews",
    example="commit 12",
    free_text=("",),
)
def commit(line: Line) -> Command:
    number, reason = line.match(rf"{ORDER}{BECAUSE}", "That needs an order's number.")
    return CommitCrew(int(number), reason)


@verb(
    "worked ORDER", "The crew has done a shift: move the list.", topic="crews", example="worked 12"
)
def worked(line: Line) -> Command:
    return Worked(line.order_number())


@verb(
    "manifest ORDER", "Show the crew's names, to you alone.", topic="crews", example="manifest 12"
)
def manifest(line: Line) -> Command:
    return ShowManifest(line.order_number())
