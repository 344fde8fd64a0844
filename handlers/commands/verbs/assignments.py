"""The verbs about assignments and teams."""

import re
from dataclasses import replace

from dispatch.assignments.special_orders import APPROVALS, MoveUp, RequestByName
from dispatch.assignments.teams import CancelTeam, OrderTeam, SetTeamMeeting
from dispatch.assignments.travel import Home, Travel
from dispatch.kernel.command import Command
from dispatch.language.refusal import choose
from dispatch.ledger.trips import Leg
from dispatch.orders.commands import PassUp
from handlers.commands.line import ORDER, Line, verb
from handlers.commands.orders import read_wanted
from handlers.commands.resources import TRAVEL

_TEAM = ("meet", "trainee", "request", "number", "needs", "needed", "note", "type", "because")


@verb(
    "travel CALL_SIGN [etd: 1400] eta: 1830 [zone: MDT] [drivers: 2] [since: 0600]",
    "Give an assigned resource's times, each in the local time of its own end.",
    topic="assignments",
    example="travel E-311 etd: 1400 eta: 1830",
    options=TRAVEL,
    free_text=("because",),
)
def travel(line: Line) -> Command:
    return Travel(line.call_sign(), entries=line.given(TRAVEL))


@verb(
    "enroute CALL_SIGN [eta: 1830]",
    "It has left.",
    topic="assignments",
    example="enroute E-311",
    options=TRAVEL,
    free_text=("because",),
)
def en_route(line: Line) -> Command:
    return Travel(line.call_sign(), Leg.EN_ROUTE, entries=line.given(TRAVEL))


@verb(
    "home CALL_SIGN", "It is back. Any days off begin.", topic="assignments", example="home E-311"
)
def home(line: Line) -> Command:
    return Home(line.call_sign())


@verb("pass ORDER", "Pass a UTF up to the next level.", topic="orders", example="pass 12")
def pass_up(line: Line) -> Command:
    return PassUp(line.order_number())


@verb(
    "team [COUNT] KIND type N for INCIDENT [meet: PLACE] [trainee: yes] | team ORDER meet: PLACE "
    "| team ORDER cancel",
    "Order a strike team, set a team's meeting point, or cancel all its orders.",
    topic="assignments",
    example="team engines type 3 for Cedar Creek meet: Willows",
    options=_TEAM,
    free_text=("meet", "note", "because"),
)
def team(line: Line) -> Command:
    if found := re.fullmatch(rf"(?i){ORDER} cancel", line.words):
        return CancelTeam(int(found[1]))
    if re.fullmatch(ORDER, line.words) and line.option("meet"):
        return SetTeamMeeting(line.order_number(), line.option("meet"))
    return _team(line, is_task_force=False)


@verb(
    "taskforce COUNT KIND [type N], COUNT KIND … for INCIDENT [meet: PLACE] [trainee: yes]",
    "Order a task force.",
    topic="assignments",
    example="taskforce 3 engines type 3, 1 dozer for Cedar Creek",
    options=_TEAM,
    free_text=("meet", "note", "because"),
)
def task_force(line: Line) -> Command:
    return _team(line, is_task_force=True)


def _team(line: Line, *, is_task_force: bool) -> Command:
    what, incident = line.match(
        r"(.+?) for (.+)", "That needs the members, “for” and the incident's name."
    )
    members = re.split(r",? and |, (?=\w+ [A-Za-z])", what)[:10] if is_task_force else [what]
    wanted = (read_wanted(line, one, incident) for one in members)
    parts = tuple((replace(want, report=line.option("meet")), count) for want, count in wanted)
    trainee = choose("answer to trainee:", line.option("trainee") or "no", ("yes", "no")) == "yes"
    return OrderTeam(parts, is_task_force, trainee, line.option("request"), line.option("because"))


@verb(
    "name PERSON for INCIDENT [why: TEXT available: WHO supervisor: WHO] [gacc: WHO]",
    "Request a person by name. With no options, a form opens.",
    topic="assignments",
    example="name Pat Lowery for Cedar Creek",
    options=("why", *APPROVALS, "request", "because"),
    free_text=("why", "because"),
)
def name(line: Line) -> Command:
    person, incident = line.match(
        r"(.+?) for (.+)", "That needs the person, “for” and the incident's name."
    )
    return RequestByName(
        person, incident, entries=line.given(("why", *APPROVALS, "request", "because"))
    )


@verb(
    "moveup [COUNT] KIND [type N] to PLACE",
    "Order a move-up. It is placed once approved.",
    topic="assignments",
    example="moveup 2 engines to Stonyford",
    options=("type", "needed", "note"),
    free_text=("note",),
)
def move_up(line: Line) -> Command:
    what, place = line.match(r"(.+?) (?:to|for) (.+)", "That needs the kind, “to” and the place.")
    want, count = read_wanted(line, what, f"Move-up to {place}")
    return MoveUp(want, 1 if count is None else count)
