"""The verbs about initial attack."""

import re

from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content
from dispatch.language.places import read_place
from dispatch.language.refusal import choose
from dispatch.ledger.incidents import IncidentState
from dispatch.paging.approvals import DecideByName
from dispatch.plan.response import Level
from dispatch.smoke.level import INDICES, EnterWeather, OpenWeatherForm, SetLevel
from dispatch.smoke.model import CloseSmoke, OpenSmokeForm, ReopenSmoke, ReportSmoke, UpdateSmoke
from dispatch.smoke.run_cards import Recommend
from dispatch.views.locating import describe_place
from handlers.commands.line import ORDER, Line, verb

_DETAILS = (
    "zone",
    "location",
    "legal",
    "resources",
    "add",
    "sra",
    "note",
    "command",
    "tactical",
    "air",
)
_ENDINGS = {
    "false alarm": IncidentState.FALSE_ALARM,
    "false": IncidentState.FALSE_ALARM,
    "unable to locate": IncidentState.UNABLE_TO_LOCATE,
    "utl": IncidentState.UNABLE_TO_LOCATE,
    "out": IncidentState.OUT,
}


@verb(
    "smoke zone: ZONE [location: TEXT] [legal: PLACE] [resources: CALL_SIGNS] [sra: "
    "yes] [note: TEXT] "
    "| smoke NUMBER [those, or add: command: tactical: "
    "air:] | smoke NUMBER fire [NAME]|false alarm|unable to locate|duplicate of OTHER|out|reopen",
    "Page a smoke report, update it, or end it. On its own, it opens a form. /smoke is the same.",
    topic="smoke",
    example="smoke zone: Estes Park location: Panorama Peak",
    options=_DETAILS,
    free_text=("location", "legal", "resources", "note"),
)
def smoke(line: Line) -> Command:
    entries = line.given(_DETAILS)
    if not line.words and not entries:
        return OpenSmokeForm()
    if "zone" in entries and not line.words:
        return ReportSmoke(entries=entries)
    if line.words and "zone" not in entries and not re.match(ORDER + r"\b", line.words):
        return ReportSmoke(entries=entries | {"zone": line.words})
    number, word, fire, name, duplicate, other = line.match(
        rf"{ORDER}(?: (?:is )?(?:a )?(?:({'|'.join(_ENDINGS)}|reopen)|(fire)(?: (.+))?"
        r"|(dup(?:licate)?)(?: of)?(?: (.+))?))?",
        "A new report needs zone:, and an update needs the report's number.",
    )
    if word.lower() == "reopen":
        return ReopenSmoke(int(number))
    if fire:
        return CloseSmoke(int(number), True, name)
    if word or duplicate:
        return CloseSmoke(
            int(number), False, other, _ENDINGS.get(word.lower(), IncidentState.DUPLICATE)
        )
    if "zone" in entries:
        raise line.refusal("A report's zone cannot change. Page a new one for the right zone.")
    return UpdateSmoke(int(number), entries=entries) if entries else OpenSmokeForm(int(number))


@verb("recommend ZONE", "Preview a zone's run card.", topic="smoke", example="recommend Lakeside")
def recommend(line: Line) -> Command:
    return Recommend(line.match("(.+)", "That needs a response zone.")[0])


@verb(
    "locate PLACE",
    "Convert a legal or coordinates.",
    topic="smoke",
    example="locate 40 21.25, -105 27.50",
    free_text=("",),
)
def locate(line: Line) -> Content:
    return describe_place(read_place(line.words))


@verb(
    "weather ic: NUMBER sc: NUMBER",
    "Set the dispatch level from indices. On its own, it opens a form.",
    topic="smoke",
    example="weather ic: 45 sc: 12",
    options=tuple(INDICES),
)
def weather(line: Line) -> Command:
    line.match("", "Each index needs its name and a colon.")
    entries = line.given(tuple(INDICES))
    return EnterWeather(entries=entries) if entries else OpenWeatherForm()


@verb(
    "level [low|medium|high]",
    "Show the dispatch level, or set it.",
    topic="smoke",
    example="level high",
)
def level(line: Line) -> Command:
    return SetLevel(Level(choose("level", line.words, Level)) if line.words else None)


@verb(
    "approve [CALL_SIGN]",
    "Log that a permission which is awaited was given.",
    topic="smoke",
    example="approve Water Tender 3",
)
def approve(line: Line) -> Command:
    return DecideByName(line.words, True)
