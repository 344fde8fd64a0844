"""The verbs about readiness, priorities and reports."""

from dispatch.kernel.command import Command
from dispatch.ledger.priorities import SetPriority
from dispatch.readiness.levels import SetPreparedness
from dispatch.readiness.notifying import Notify
from dispatch.readiness.reports_due import ReportIncident
from dispatch.views.situation import ShowSituation
from handlers.commands.line import Line, verb

_INCIDENT = r"(.{1,100})"


@verb(
    "pl [1-5]",
    "Show the preparedness level, or announce a new one.",
    topic="readiness",
    example="pl 3",
)
def preparedness_level(line: Line) -> Command:
    (level,) = line.match("([1-5])?", "Preparedness levels run from 1 to 5.")
    return SetPreparedness(int(level) if level else None)


@verb(
    "priority [INCIDENT RANK|overall|none]",
    "Rank an incident for scarce resources. Overall is for initial attack or a threat to life.",
    topic="readiness",
    example="priority Cedar Creek 1",
)
def priority(line: Line) -> Command:
    incident, rank = line.match(
        rf"(?:{_INCIDENT} ([1-9][0-9]?|overall|none))?", "That needs the incident and its rank."
    )
    return SetPriority(
        incident, int(rank) if rank.isdecimal() else 0 if rank.lower() == "overall" else None
    )


@verb(
    "incident NAME [acres: 120] [fuel: timber] [resources: 18] [because: "
    "REASON] | incident NAME final",
    "Report an incident's size, start its ICS-209 for another reason, or log its final one.",
    topic="readiness",
    example="incident Cedar Creek acres: 120 fuel: timber",
    options=("acres", "fuel", "resources", "because"),
    free_text=("because",),
)
def incident(line: Line) -> Command:
    named, final = line.match(r"(.{1,100}?)( final)?", "That needs the incident's name.")
    return ReportIncident(
        named, bool(final), entries=line.given(("acres", "fuel", "resources", "because"))
    )


@verb("sitrep", "Show what is known for the situation report.", topic="readiness")
def situation_report(line: Line) -> Command:
    line.nothing_more()
    return ShowSituation()


@verb(
    "notify ROSTER TEXT",
    "Page a roster in order until someone acknowledges.",
    topic="readiness",
    example="notify accident Engine rollover on Road 24, two injured",
    free_text=("",),
)
def notify(line: Line) -> Command:
    return Notify(line.match("(.+)", "That needs a roster and the message.")[0])
