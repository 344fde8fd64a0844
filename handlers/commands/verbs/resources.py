"""The verbs about resources."""

import re

from dispatch.assignments.travel import Travel
from dispatch.kernel.command import Command
from dispatch.language.words import series
from dispatch.ledger.availability import Release, SetStatus
from dispatch.ledger.resources import STATUS_WORDS, Arrived, read_status
from dispatch.ledger.trips import Leg
from dispatch.routine.check_ins import CheckIn
from dispatch.routine.evening import AllBack
from dispatch.routine.morning import NoChange, OpenStatusForm, ShowStatus
from dispatch.smoke.helping import Send
from handlers.commands.line import Line, verb

TRAVEL = ("etd", "eta", "zone", "drivers", "since", "because")
_STATUS = (
    r"available|unavailable|assigned|out[ _-]of[ _-]service|(?:contingency[ _-])?reserve"
    r"|contingency|(?:available,? )?local[ _-]only"
)


@verb(
    "status [CALL_SIGN available|local only|assigned|unavailable|out of service|contingency "
    "reserve "
    "[until WHEN]] | status UNIT [no change]",
    "Set a resource's status, report for a whole unit, or show the day's summary.",
    topic="status",
    example="status E-411 unavailable until 1400",
    options=("until", "because"),
    free_text=("because",),
)
def status(line: Line) -> Command:
    if not line.words:
        return ShowStatus()
    if whole := re.fullmatch(r"(?i)(\S+)|(.+) no changes?", line.words):
        return OpenStatusForm(whole[1]) if whole[1] else NoChange(whole[2])
    cause = f"That needs a call sign, then {series(STATUS_WORDS, 'or')}."
    call_sign, word, until = line.match(rf"(.+?) ({_STATUS})(?:,? (?:until|till?) (.+))?", cause)
    meant, local_only = read_status(word)
    return SetStatus(
        call_sign, meant, until or line.option("until"), local_only, line.option("because")
    )


@verb(
    "send CALL_SIGN for INCIDENT",
    "Send initial attack help to a neighbor. No list is used.",
    topic="status",
    example="send E-411 for Juniper Flat",
)
def send(line: Line) -> Command:
    cause = "That needs a call sign, “for” and the incident's name (up to 100 characters)."
    return Send(*line.match(r"(.+?) (?:for|to) (.{1,100})", cause))


@verb("arrived CALL_SIGN", "A resource is on scene.", topic="status", example="arrived E-411")
def arrived(line: Line) -> Command:
    return Arrived(line.call_sign())


@verb(
    "release CALL_SIGN [etd: 1400 eta: 1830]",
    "End an assignment. With an ETA, the resource is not available until it is home. "
    "For a called crew, give its order, as #12.",
    topic="status",
    example="release E-411",
    options=TRAVEL,
    free_text=("because",),
)
def release(line: Line) -> Command:
    if set(times := line.given(TRAVEL)) - {"because"}:
        return Travel(line.call_sign(), Leg.RELEASED, entries=times)
    return Release(line.call_sign())


@verb(
    "checkin CALL_SIGN at PLACE",
    "Log a change of location. “at station” clears it.",
    topic="status",
    example="checkin E-411 at Drews Gap",
    free_text=("",),
)
def check_in(line: Line) -> Command:
    if plain := re.fullmatch(r"(?i)([a-z]+[ -]?[0-9]\w*) (?!at |in )(.+)", line.words):
        return CheckIn(plain[1], plain[2])
    return CheckIn(
        *line.match(r"(.+?) (?:at|in) (.+)", "That needs a call sign, “at” and the place.")
    )


@verb(
    "back UNIT",
    "End of day: all of a unit's resources are back.",
    topic="status",
    example="back LVW",
)
def back(line: Line) -> Command:
    return AllBack(line.match("(.+)", "That needs a unit's code.")[0])
