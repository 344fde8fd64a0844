"""The verbs about the center as a whole."""

import re
from dataclasses import replace

from dispatch.kernel.command import Command
from dispatch.language.words import clip
from dispatch.paging.roll_call import StartRollCall
from dispatch.routine.handover import HandOver, ShowDuty
from dispatch.routine.night import OpenNightForm, SetNight
from dispatch.routine.service import CallIn, CloseCenter, OpenCenter
from dispatch.views.fairness import ShowReport
from dispatch.views.logbook import AddNote
from handlers.commands.line import Line, verb

LONGEST_INCIDENT = 100
_NIGHT = ("support", "county", "frequency", "confirmed")


@verb(
    "duty [UNIT|dispatch @PERSON|nobody|plan [from WHEN] [until WHEN]]",
    "Show who is on duty, or hand over. “plan” drops every handover.",
    topic="center",
    example="duty LVW @person from Fri 1800 until Mon 0800",
    options=("from", "until"),
)
def duty(line: Line) -> Command:
    if not line.words:
        return ShowDuty()
    unit, person, start, end = line.match(
        r"([^@<]+?(?= <?@)|\S+) (.+?)(?: from (.+?))?(?: (?:until|till) (.+))?",
        "That needs a unit and a person.",
    )
    if len(line.mentions) > 1:
        raise line.refusal("Name one person.")
    typed_id = re.fullmatch(r"<@(\w+)(?:\|.*)?>", person)
    who = line.mentions[0] if line.mentions else typed_id[1] if typed_id else person
    name = clip(person.lstrip("@"), 80)
    return HandOver(unit, who, name, start or line.option("from"), end or line.option("until"))


@verb(
    "close [because REASON]",
    "Go out of service. A reason overrides whatever keeps the center in.",
    topic="center",
    example="close",
    free_text=("",),
)
def close(line: Line) -> Command:
    return CloseCenter(
        line.match(r"(?:because:? (.{1,300}))?", "An override starts with “because”.")[0]
    )


@verb("open", "Go back in service.", topic="center")
def open_center(line: Line) -> Command:
    line.nothing_more()
    return OpenCenter()


@verb(
    "night INCIDENT [support: yes|no] [county: NAME] [frequency: TEXT] [confirmed: yes|no]",
    "Say that a fire needs dispatch, or who its emergency contact is. With no options, "
    "a form opens.",
    topic="center",
    example="night Cedar Creek",
    options=_NIGHT,
)
def night(line: Line) -> Command:
    (incident,) = line.match(rf"(.{{1,{LONGEST_INCIDENT}}})", "That needs the incident's name.")
    entries = line.given(_NIGHT)
    return SetNight(incident, entries=entries) if entries else OpenNightForm(incident)


@verb(
    "callin [REASON]",
    "Call the on-call dispatcher in.",
    topic="center",
    example="callin the fire is staffed tonight",
    free_text=("",),
)
def call_in(line: Line) -> Command:
    return CallIn(clip(line.words, 500))


@verb("test", "Send a test page to every officer on duty, and report who answers.", topic="center")
def test(line: Line) -> Command:
    line.nothing_more()
    return StartRollCall()


@verb(
    "note TEXT [order: 12]",
    "Add to the log.",
    topic="center",
    example="note phoned LVW, no answer order: 12",
    options=("order",),
    free_text=("",),
)
def note(line: Line) -> Command:
    (text,) = line.match("(.+)", "That needs the note's text.")
    return AddNote(
        text,
        replace(line, words=line.option("order")).order_number() if line.option("order") else None,
    )


@verb(
    "report [from DATE] [to DATE]",
    "Offers, fills and declines by unit, this year unless dates are given.",
    topic="lists",
    example="report from 2026-06-01 to 2026-06-30",
    options=("from", "to"),
)
def report(line: Line) -> Command:
    first, last = line.match(
        r"(?:(?:from )?(?!to )(\S+))? ?(?:(?:to |until )?(\S+))?", "That takes two dates at most."
    )
    return ShowReport(first or line.option("from"), last or line.option("to"))
