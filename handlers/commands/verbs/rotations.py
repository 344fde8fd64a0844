"""The verbs about rotation lists."""

import re

from dispatch.kernel.command import Command
from dispatch.language.refusal import Refusal
from dispatch.ledger.reordering import MoveUnit, ProposeDraw
from dispatch.ledger.rotation import Step
from dispatch.views.next_up import ExplainPlace, ShowLists
from handlers.commands import things
from handlers.commands.grammar import verb
from handlers.commands.line import Instead, Line
from handlers.commands.scanning import Thing

LONGEST_REASON = 300
_ENDS = {
    "top": "top",
    "first": "top",
    "front": "top",
    "bottom": "bottom",
    "last": "bottom",
    "end": "bottom",
}
_WHERE = Thing(
    lambda _, text: (
        [_ENDS[text.lower()]]
        if text.lower() in _ENDS
        else re.findall(r"(?i)^#?([0-9]{1,9})(?:st|nd|rd|th)?$", text)
    ),
    1,
)


@verb(
    "list [NAME]",
    "Show the lists, next up first.",
    topic="lists",
    example="list",
    options=("list",),
    also="lists, rotation, rotations, show list, who's next, who is next, "
    "who's up, who's up next, what, what's available, "
    "who is up, whose turn, next up, up next, next",
)
def show(line: Line) -> Command:
    line.has("list, rotation, up, available")
    return ShowLists(
        line.take(things.LIST, label="list") or line.take_near(things.LIST, "list") or ""
    )


@verb("why UNIT", "Tell how a unit came to its place.", topic="lists", example="why LVW")
def why(line: Line) -> Command:
    unit = things.require_unit(line)
    line.rest()  # However the question goes on, the answer is the same.
    return ExplainPlace(unit)


@verb(
    "move UNIT top|bottom|POSITION because REASON [list: NAME]",
    "Move a unit by hand. The reason is logged and posted.",
    topic="lists",
    example="move LVW top because it was skipped by mistake",
    options=("list", "because"),
    free_text=("", "because"),
    for_dispatch=True,
)
def move(line: Line) -> Command:
    if line.at(things.CALL_SIGN, 0) and not line.at(things.UNIT_CODE, 0):
        raise Instead("send")
    reason = line.words_under("because", "because")
    breaks = [n for n, word in enumerate(line.words) if word.is_break and n]
    with line.within(0, breaks[0] if breaks and not reason else len(line.words)):
        unit = things.require_unit(line)
        where = line.take(_WHERE) or ""
        line.has("position, place, spot")
        name = line.take(things.LIST, label="list") or ""
        line.has("list, rotation")
    if not where:
        raise line.refusal("A move needs where the unit goes: top, bottom or a place.")
    if not (reason := reason or (line.rest("of the list, for, because") if line.left else "")):
        raise Refusal(f"A move needs a reason. Run /dispatch move {unit} {where} because REASON")
    if len(reason) > LONGEST_REASON:
        raise line.refusal(f"The reason is over {LONGEST_REASON} characters. Shorten it.")
    step, place = (Step.PLACE, int(where)) if where.isdecimal() else (Step(where), 0)
    return MoveUnit(unit, step, reason, place, name)


@verb(
    "season [NAME]",
    "Redraw a list at random, after a confirmation.",
    topic="lists",
    example="season",
    options=("list",),
    also="redraw",
    for_dispatch=True,
)
def season(line: Line) -> Command:
    return ProposeDraw(line.take(things.LIST, label="list") or "")
