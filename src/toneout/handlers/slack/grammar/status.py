"""The verbs about resources."""

from toneout.dispatch.command import Command
from toneout.dispatch.plan.models import Status
from toneout.dispatch.status import Release, Send, SetStatus
from toneout.handlers.slack.grammar.line import Line, verb

_STATUS = r"available|unavailable|out[ _-]of[ _-]service"


@verb(
    "status CALL_SIGN available|unavailable|out of service",
    "Set a resource's status.",
    topic="status",
    example="status E-411 unavailable",
)
def status(line: Line) -> Command:
    cause = "That needs a call sign, then available, unavailable or out of service."
    call_sign, word = line.match(rf"(.+?) ({_STATUS})", cause)
    return SetStatus(call_sign, Status(word.lower().replace(" ", "_").replace("-", "_")))


@verb(
    "send CALL_SIGN for INCIDENT",
    "Send initial attack help to a neighbor. No list is used.",
    topic="status",
    example="send E-411 for Juniper Flat",
)
def send(line: Line) -> Command:
    cause = "That needs a call sign, “for” and the incident's name (up to 100 characters)."
    return Send(*line.match(r"(.+?) (?:for|to) (.{1,100})", cause))


@verb(
    "release CALL_SIGN",
    "End an assignment. The resource is available again.",
    topic="status",
    example="release E-411",
)
def release(line: Line) -> Command:
    return Release(line.match("(.+)", "That needs a call sign.")[0])
