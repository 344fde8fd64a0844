"""The verbs about rotation lists."""

from dispatch.kernel.command import Command
from dispatch.ledger.reordering import MoveUnit, ProposeDraw
from dispatch.ledger.rotation import Step
from dispatch.views.next_up import ExplainPlace, ShowLists
from handlers.commands.line import Line, verb

LONGEST_REASON = 300


@verb(
    "list [NAME]",
    "Show the lists, next up first.",
    topic="lists",
    example="list",
    options=("list",),
)
def show(line: Line) -> Command:
    return ShowLists(line.words or line.option("list"))


@verb("why UNIT", "Tell how a unit came to its place.", topic="lists", example="why LVW")
def why(line: Line) -> Command:
    return ExplainPlace(line.match("(.+)", "That needs a unit's code.")[0])


@verb(
    "move UNIT top|bottom|POSITION because REASON [list: NAME]",
    "Move a unit by hand. The reason is logged and posted.",
    topic="lists",
    example="move LVW top because it was skipped by mistake",
    options=("list",),
    free_text=("",),
)
def move(line: Line) -> Command:
    unit, where, reason = line.match(
        r"(.+?) (?:to )?(top|bottom|[0-9]{1,9}) because:? (.+)",
        "A move needs the unit, where it goes (top, bottom or a place), “because” and a reason.",
    )
    if len(reason) > LONGEST_REASON:
        raise line.refusal(f"The reason is over {LONGEST_REASON} characters. Shorten it.")
    step, place = (Step.PLACE, int(where)) if where.isdecimal() else (Step(where.lower()), 0)
    return MoveUnit(unit, step, reason, place, line.option("list"))


@verb(
    "season [NAME]",
    "Redraw a list at random, after a confirmation.",
    topic="lists",
    example="season",
    options=("list",),
)
def season(line: Line) -> Command:
    return ProposeDraw(line.words or line.option("list"))
