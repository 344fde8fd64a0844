"""The verbs about readiness, priorities and reports."""

from dispatch.kernel.command import Command
from dispatch.language.refusal import Refusal
from dispatch.ledger.incident_changes import CallOut, RenameIncident, ReopenIncident, ShowIncidents
from dispatch.ledger.incidents import MergeIncidents
from dispatch.ledger.priorities import SetPriority
from dispatch.readiness.levels import SetPreparedness
from dispatch.readiness.notifying import Notify
from dispatch.readiness.reports_due import ReportIncident
from dispatch.views.situation import ShowSituation
from handlers.commands.line import Line, verb

_INCIDENT = r"(.{1,100})"
_CHANGE = (
    r"(\"[^\"]+\"|“[^”]+”|.+?)"
    r"(?: (rename(?: to| as)?|merge(?: into| with)?|(?:is )?out$|reopen$)(?: (.+))?)?"
)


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
    "incident NAME rename NEW|merge OTHER|out|reopen | incident NAME [acres: 120] [fuel: timber] "
    "[resources: 18] [because: REASON] | incident NAME final",
    "Rename an incident, merge it into another, call it out or reopen it. Or report its size, "
    "start its ICS-209 for another reason, or log its final one.",
    topic="readiness",
    example="incident Cedar Creek acres: 120 fuel: timber",
    options=("acres", "fuel", "resources", "because"),
    free_text=("because",),
)
def incident(line: Line) -> Command:
    entries = line.given(("acres", "fuel", "resources", "because"))
    if not entries and (change := _change(line)):
        return change
    named, final = line.match(r"(.{1,100}?)( final)?", "That needs the incident's name.")
    return ReportIncident(named, bool(final), entries=entries)


def _change(line: Line) -> Command | None:
    name, verb, rest = line.match(_CHANGE, "That needs the incident's name.")
    match verb.lower().split(), rest:
        case ["rename", *_], new_name if new_name:
            return RenameIncident(name, new_name)
        case ["merge", *_], other if other:
            return MergeIncidents(name, other)
        case ["rename" | "merge" as word, *_], _:
            raise Refusal(f"{word} needs the other name: /dispatch incident {name} {word} NAME")
        case [*_, "out"], "":
            return CallOut(name)
        case ["reopen"], "":
            return ReopenIncident(name)
    return None


@verb("incidents", "List the open incidents, with their resources.", topic="readiness")
def incidents(line: Line) -> Command:
    line.nothing_more()
    return ShowIncidents()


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
