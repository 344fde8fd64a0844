"""Words that a verb did not take. None is dropped: each is a remark, or the command is refused."""

import re
from dataclasses import replace

from dispatch.kernel.command import Command
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip
from dispatch.ledger.several import Several, all_of
from dispatch.orders.commands import PlaceOrder
from dispatch.views.logbook import AddNote
from handlers.commands import things
from handlers.commands.grammar import Meaning
from handlers.commands.line import Line
from handlers.commands.names import NEGATIONS, RETRACTIONS

_ORDERING = ("order", "crew", "team", "taskforce", "moveup")
_DAY = things.shaped(r"to(morrow|night)|[a-z]{3,6}day")
_INSTRUCTIONS = (
    *(things.CALL_SIGN, things.TYPES, things.AGENCY, things.FEATURE),
    *(things.UNIT_CODE, things.WHEN, things.INCIDENT),
)


def account_for(line: Line, meaning: Meaning) -> Meaning:
    plain = set(line.left)
    left = [
        word
        for index, word in enumerate(line.words)
        if index in plain or (word.under and not (word.is_taken or word.is_break))
    ]
    if not left:
        return meaning
    is_plain = not any(word.under for word in left)
    is_negated = is_plain and any(word.key in NEGATIONS for word in left) and not is_reason(line)
    is_negated |= any(word.key in RETRACTIONS for word in left)
    if is_plain and _may_remark(line) and not is_negated:
        assert isinstance(meaning, Command)
        return _with_remark(line, meaning)
    typed = clip(line.text[left[0].start : left[-1].end], 60)
    cause = f"“{typed}” is not understood there, so nothing is changed."
    if line.verb.name in ("close", "open"):  # Their example would do what was not meant.
        raise Refusal(f"{cause} On its own, {line.verb.name} is for the whole center, now.")
    so_far = f" The rest reads as: {line.understood}." * bool(line.pieces and not is_negated)
    raise line.refusal(cause + so_far)


def _may_remark(line: Line) -> bool:
    """Not if the words ask for something that the reading would leave undone."""
    if line.verb.name in _ORDERING:
        is_range = any(re.fullmatch(r"\d+-\d+", line.words[index].key) for index in line.left)
        is_more = line.names_any(things.KIND) or bool(line.find(things.COUNT, "and", bare=False))
        return not (is_range or is_more)
    if (
        not any(word.is_taken for word in line.words[: line.left[0]])
        and line.left[-1] < len(line.words) - 1
    ):
        return False
    if line.find(things.COUNT, "in", bare=False) or line.first_of("half") is not None:
        return False
    asks_more = line.names_any(things.CALL_SIGN, things.PAST, _DAY) or (
        line.verb.topic == "aircraft" and line.names_any(things.KIND)
    )
    return line.verb.remarks and bool(line.said_as) and (not asks_more or is_reason(line))


def is_reason(line: Line) -> bool:
    """The words left are at the end, after a comma, a dash or “because”, and instruct nothing."""
    first = line.left[0]
    if any(word.is_taken for word in line.words[first:] if not word.under):
        return False
    if line.words[first].key in ("because", "due", "per", "since"):
        return True
    is_set_off = any(word.is_break and not word.is_taken for word in line.words[:first][-3:])
    is_bare = line.takes_reason and line.words[first].key not in NEGATIONS - {"no"}
    has_figures = any(re.search(r"\d", line.words[index].key) for index in line.left)
    status = line.find(things.STATUS)
    if status and not (line.takes_reason and status.values[0] in ("unavailable", "out of service")):
        return False
    return (is_set_off or is_bare) and not has_figures and not line.names_any(*_INSTRUCTIONS)


def _run_start(line: Line) -> int:
    """With the small words that lead up to the first one left."""
    start = line.left[0]
    while line.is_free(start - 1) and not line.words[start - 1].is_break:
        start -= 1
    return start


def _with_remark(line: Line, meaning: Command) -> Command:
    """In an order it is the page's note, and may be a constraint. Otherwise it is logged."""
    if line.verb.name in _ORDERING or not is_reason(line):
        line.doubt(f"“{clip(line.words[line.left[0]].text, 40)}” is not understood there.")
    said, count = line.understood, len(line.pieces)
    with line.within(_run_start(line), len(line.words)):
        remark = line.rest()
    line.pieces[count:] = [(len(line.text), f"(note: {remark})")]
    parts = meaning.parts if isinstance(meaning, Several) else [meaning]
    orders = [one for one in parts if isinstance(one, PlaceOrder)]
    if orders != parts:
        return all_of([meaning, AddNote(f"{said}: {remark}", line.order)])
    noted = (replace(one.want, note=f"{one.want.note} {remark}".strip()) for one in orders)
    return all_of([replace(one, want=want) for one, want in zip(orders, noted, strict=True)])
