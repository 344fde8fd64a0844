"""The verbs about the crew call."""

from dataclasses import replace

from dispatch.crews.headcounts import ReportPeople, ShowPeople
from dispatch.crews.model import (
    CommitCrew,
    CrewCall,
    Offer,
    OpenNamesForm,
    SetMeeting,
    SetShares,
    ShowManifest,
    Worked,
)
from dispatch.crews.starting import OrderCrew
from dispatch.kernel.command import Command
from handlers.commands import things
from handlers.commands.grammar import verb
from handlers.commands.line import Line, present
from handlers.commands.naming_orders import ORDER_NUMBER, take_order
from handlers.commands.wants import read_wanted

_AS_GIVEN = ("number", "needed", "report", "note")


def _call(line: Line, *, is_first: bool | None = None) -> int:
    """Codes, seats and times are numbers too. With `is_first`, the order's is first or absent."""
    first = line.at(ORDER_NUMBER, 0)
    if first and is_first is not False:
        return line.accept(ORDER_NUMBER, first)
    calls = line.center.all(CrewCall)
    numbers = {one.order for one in calls if one.is_live} or {one.order for one in calls}
    with line.within(0, len(line.words) if is_first is None else 0):
        return take_order(line, lambda one: one.id in numbers)


def _call_before_unit(line: Line) -> int:
    return _call(line, is_first=not line.at(things.UNIT_CODE, 0))


@verb(
    "crew [for INCIDENT [type: 2|2IA] [detail: usfs] [number: …] [needed: …] [report: "
    "…] [note: …]]",
    "Start a crew call. On its own, it shows whether the zone has a crew.",
    topic="crews",
    example="crew for Moose Creek",
    options=("type", "detail", "request", *_AS_GIVEN),
    free_text=("needed", "report", "note"),
    also="crew call",
    remarks=True,
    section="crew_call",
)
def crew(line: Line) -> Command:
    if line.is_bare:
        return ShowPeople()
    detail = "usfs" * bool(
        line.has("usfs detail, fs detail, forest service detail", "detail: usfs")
    )
    wanted = read_wanted(line, kind="")
    (want, count), *others = wanted.parts
    if others or count not in (None, 1):
        raise line.refusal("A crew call makes one crew. For more, use order.")
    if want.agency == "USFS":
        detail, want = "usfs", replace(want, agency="")
    return OrderCrew(replace(want, detail=want.detail or detail), wanted.request)


@verb(
    "people UNIT [COUNT] [quals: CRWB, 2 FFT1]",
    "Report how many people a unit has for a crew.",
    topic="crews",
    example="people 1701 5 quals: CRWB, FFT1",
    options=("quals",),
    also="headcount",
    follows="people, has, down to, up to",
    section="crew_call",
)
def people(line: Line) -> Command:
    quals, unit = line.words_under("quals", "quals"), things.require_unit(line)
    count = line.take(things.COUNT)
    if count is None and line.said_as not in ("people", "headcount"):
        raise line.refusal("That needs a unit and a count.")
    line.has("people, available, today")
    line.has("available, today")
    return ReportPeople(
        unit, entries={} if count is None else present(count=str(count), quals=quals)
    )


@verb(
    "seats ORDER UNIT SEATS",
    "Record that a unit can fill fewer seats, or 0 to drop out.",
    topic="crews",
    example="seats 12 CMS 1",
    section="crew_call",
)
def seats(line: Line) -> Command:
    number, unit = _call_before_unit(line), things.require_unit(line)
    line.has("only, can do, can send")
    count = line.take(things.COUNT)
    line.has("seats, seat")
    if count is None:
        raise line.refusal("That needs the order, the unit and a number of seats.")
    return Offer(number, unit, entries={"seats": str(count)})


@verb(
    "names ORDER UNIT",
    "Give a unit's names.",
    topic="crews",
    example="names 12 CMS",
    section="crew_call",
)
def names(line: Line) -> Command:
    return OpenNamesForm(_call_before_unit(line), things.require_unit(line))


@verb(
    "shares ORDER [UNIT SEATS, …]",
    "Out of season, set each unit's seats.",
    topic="crews",
    example="shares 12 1701 6, CMS 4",
    section="crew_call",
    for_dispatch=True,
)
def shares(line: Line) -> Command:
    number, entries = _call_before_unit(line), {}
    while line.left:
        with line.within(line.left[0], line.left[0] + 5):
            unit, count = things.require_unit(line), line.take(things.COUNT)
        if count is None:
            raise line.refusal("That needs the order, then each unit and its seats.")
        entries[unit] = str(count)
    return SetShares(number, entries=entries)


@verb(
    "meet ORDER TIME AND PLACE",
    "Tell the crew where to assemble.",
    topic="crews",
    example="meet 12 1600 at the air base",
    free_text=("",),
    section="crew_call",
    for_dispatch=True,
)
def meet(line: Line) -> Command:
    is_time = line.at(things.PAST, 0) and not line.center.get(CrewCall, line.words[0].key)
    number = _call(line, is_first=not is_time)
    return SetMeeting(number, entries={"meeting": line.rest()})


@verb(
    "commit ORDER [because REASON]",
    "Commit the crew. A reason overrides the standard.",
    topic="crews",
    example="commit 12",
    options=("because",),
    free_text=("", "because"),
    section="crew_call",
    for_dispatch=True,
)
def commit(line: Line) -> Command:
    reason = line.words_under("because", "because")
    if line.has("smoke") or not line.center.plan.crew_call:
        raise line.refusal("That commits a called crew. For a smoke, tap Commit on its card.")
    return CommitCrew(_call(line), reason[:300])


@verb(
    "worked ORDER",
    "The crew has done a shift: move the list.",
    topic="crews",
    example="worked 12",
    section="crew_call",
    for_dispatch=True,
)
def worked(line: Line) -> Command:
    return Worked(_call(line))


@verb(
    "manifest ORDER",
    "Show the crew's names, to you alone.",
    topic="crews",
    example="manifest 12",
    section="crew_call",
)
def manifest(line: Line) -> Command:
    return ShowManifest(_call(line))
