"""The verbs about assignments and teams."""

from dataclasses import replace

from dispatch.assignments.special_orders import APPROVALS, MoveUp, RequestByName
from dispatch.assignments.teams import CancelTeam, OrderTeam, SetTeamMeeting
from dispatch.assignments.travel import Home, Travel
from dispatch.kernel.command import Command
from dispatch.language.refusal import choose
from dispatch.ledger.several import all_of
from dispatch.ledger.trips import Leg
from dispatch.orders.commands import PassUp
from dispatch.orders.model import State
from handlers.commands import things
from handlers.commands.grammar import verb
from handlers.commands.line import Instead, Line, present
from handlers.commands.names import guard_name, require_name
from handlers.commands.naming_orders import ORDER_NUMBER, take_order
from handlers.commands.verbs.resources import TRAVEL, on_incidents, travel_times
from handlers.commands.wants import read_wanted

_TEAMS = "strike team, strike teams, task force, taskforce, task forces, st"
_TEAM = ("meet", "trainee", "request", "number", "needs", "needed", "note", "type", "because")


@verb(
    "travel CALL_SIGN [etd: 1400] eta: 1830 [zone: MDT] [drivers: 2] [since: 0600]",
    "Give an assigned resource's times, each in the local time of its own end.",
    topic="assignments",
    example="travel E-311 etd: 1400 eta: 1830",
    options=TRAVEL,
    free_text=("because",),
    is_guessed=True,
    section="assignments",
)
def travel(line: Line) -> Command:
    if line.find(things.AIRCRAFT):
        raise Instead("flight")
    times = travel_times(line)
    if not (line.said_as or times):
        raise line.refusal("That needs its times.")
    line.is_plain = line.first_of("to") is None
    return all_of([Travel(one, entries=times) for one in on_incidents(line)])


@verb(
    "enroute CALL_SIGN [eta: 1830]",
    "It has left.",
    topic="assignments",
    example="enroute E-311",
    options=TRAVEL,
    free_text=("because",),
    also="en route, rolling",
    follows="en route, enroute, rolling",
    remarks=True,
    section="assignments",
)
def en_route(line: Line) -> Command:
    if line.find(things.AIRCRAFT):
        raise Instead("flight")
    times = travel_times(line)
    with line.within(1, len(line.words)):
        times = (
            present(etd=line.value("etd", things.PAST, "at") if "etd" not in times else "") | times
        )
    return all_of([Travel(one, Leg.EN_ROUTE, entries=times) for one in on_incidents(line)])


@verb(
    "home CALL_SIGN",
    "It is back. Any days off begin.",
    topic="assignments",
    example="home E-311",
    follows="home, back home",
    remarks=True,
    section="assignments",
)
def home(line: Line) -> Command:
    return all_of([Home(one) for one in on_incidents(line)])


@verb(
    "pass ORDER",
    "Pass a UTF up to the next level.",
    topic="orders",
    example="pass 12",
    remarks=True,
    for_dispatch=True,
)
def pass_up(line: Line) -> Command:
    line.has("up")
    line.take(things.one_of(lambda center: [center.plan.pass_to]))
    return PassUp(
        take_order(line, lambda one: one.state is State.UNABLE_TO_FILL and not one.is_out)
    )


@verb(
    "team [COUNT] KIND type N for INCIDENT [meet: PLACE] [trainee: yes] | team ORDER meet: PLACE "
    "| team ORDER cancel",
    "Order a strike team, set a team's meeting point, or cancel all its orders.",
    topic="assignments",
    example="team engines type 3 for Cedar Creek meet: Willows",
    options=_TEAM,
    free_text=("meet", "note", "because"),
    also="strike team, st, s/t",
    section="strike_teams",
    remarks=True,
    for_dispatch=True,
)
def team(line: Line) -> Command:
    number = line.at(ORDER_NUMBER, 0)
    if number and line.has("cancel", "cancel"):
        return CancelTeam(line.accept(ORDER_NUMBER, number))
    if (
        number
        and not line.find(things.KIND)
        and (where := line.words_under("meet", "meet at, meet"))
    ):
        return SetTeamMeeting(line.accept(ORDER_NUMBER, number), where)
    return _team(line, is_task_force=False)


@verb(
    "taskforce COUNT KIND [type N], COUNT KIND … for INCIDENT [meet: PLACE] [trainee: yes]",
    "Order a task force.",
    topic="assignments",
    example="taskforce 3 engines type 3, 1 dozer for Cedar Creek",
    options=_TEAM,
    free_text=("meet", "note", "because"),
    also="tf",
    section="strike_teams",
    remarks=True,
    for_dispatch=True,
)
def task_force(line: Line) -> Command:
    return _team(line, is_task_force=True)


def _team(line: Line, *, is_task_force: bool) -> Command:
    teams = line.at(things.COUNT, 0) if any(start == 1 for start, _ in line.marks(_TEAMS)) else None
    line.use(0, teams.end if teams else 0)
    if teams and teams.values[0] != 1:
        raise line.refusal("One command orders one team. Give it again for each.")
    line.has(_TEAMS)
    because = line.words_under("because", "because")
    where = line.words_under(
        "meet", "meet at, meeting at, meet in, meet", "with, for, needed, trainee"
    )
    trainee = line.value("trainee", things.YES_OR_NO)
    if not trainee and not line.has("no trainee"):
        trainee = "yes" * bool(
            line.has("with a trainee, with trainee, plus trainee, trainee", "trainee: yes")
        )
    wanted = read_wanted(line)
    if not is_task_force and len(wanted.parts) > 1:
        raise line.refusal("A strike team is of one kind and type. For a mix, use taskforce.")
    parts = tuple((replace(want, report=where or want.report), n) for want, n in wanted.parts)
    wants_trainee = choose("answer to trainee:", trainee or "no", ("yes", "no")) == "yes"
    return OrderTeam(parts, is_task_force, wants_trainee, wanted.request, because)


@verb(
    "name PERSON for INCIDENT [why: TEXT available: WHO supervisor: WHO] [gacc: WHO]",
    "Request a person by name. With no options, a form opens.",
    topic="assignments",
    example="name Pat Lowery for Cedar Creek",
    options=("why", *APPROVALS, "request", "because"),
    free_text=("why", "because"),
    also="name request",
    section="name_requests",
    for_dispatch=True,
)
def name(line: Line) -> Command:
    if line.said_as == "name request" and (
        not line.center.plan.name_requests or line.find(things.UNIT_CODE)
    ):
        raise Instead("order")
    entries = line.entries(("why", *APPROVALS, "request", "because"))
    guard_name(line, "for, to")
    person = things.require_signs(line)
    if len(person) > 1:
        raise line.refusal("A name request is for one person.")
    return RequestByName(person[0], require_name(line), entries=entries)


@verb(
    "moveup [COUNT] KIND [type N] to PLACE",
    "Order a move-up. It is placed once approved.",
    topic="assignments",
    example="moveup 2 engines to Stonyford",
    options=("type", "needed", "note"),
    free_text=("note",),
    section="move_up",
    remarks=True,
    for_dispatch=True,
)
def move_up(line: Line) -> Command:
    line.has("cover")
    return all_of(
        [
            MoveUp(
                replace(want, incident=f"Move-up to {want.incident}"), 1 if count is None else count
            )
            for want, count in read_wanted(line, "to, for").parts
        ]
    )
