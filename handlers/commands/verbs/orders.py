"""The verbs about orders."""

import re

from dispatch.kernel.command import Command
from dispatch.language.refusal import Refusal
from dispatch.language.replies import Meaning, read_reply
from dispatch.language.words import clip
from dispatch.orders.commands import (
    Answer,
    CallUtf,
    Cancel,
    Extend,
    OpenOrderForm,
    PickSwap,
    PlaceOrder,
    Reopen,
    ShowOrders,
    Skip,
    Swap,
    Undo,
)
from dispatch.orders.parts import Want
from dispatch.orders.placing import read_needs, read_types
from dispatch.views.logbook import ShowLog
from handlers.commands.line import ORDER, Line, verb

_COUNTS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_TYPE = r"\btype ?([0-9]\w*(?: ia\b)?(?:(?: ?[,/] ?| or )[0-9]\w*)*|\S*)"
_STRAY = r"(?i) (type(?= [0-9])|needs|agency|unit(?= [a-z]))\b ?(.+)"
_AS_GIVEN = ("agency", "unit", "number", "needed", "report", "note", "detail")


@verb(
    "order [COUNT] KIND [type 3[,4]] for INCIDENT [needs: 4x4, foam] [agency: BLM] [unit: PAI] "
    "[request: E-14] [number: OR-FWF-260038] [list: NAME] [needed: WHEN] [report: WHERE] "
    "[note: TEXT]",
    "Place an order. On its own, order opens a form.",
    topic="orders",
    example="order engine for Cedar Creek",
    options=("needs", "request", "list", "type", *_AS_GIVEN),
    free_text=("needed", "report", "note"),
)
def order(line: Line) -> Command:
    if not line.words and set(line.options) <= {"center"}:
        return OpenOrderForm()
    if line.words.lower().startswith("for "):
        raise line.refusal("An order needs the kind of resource before “for”.")
    what, incident = line.match(r"(.+?) for (.+)", "An order needs “for” and the incident's name.")
    if (stray := re.search(_STRAY, incident)) and line.words.endswith(incident):
        name, value = stray.groups()
        raise Refusal(
            f"“{stray[0].strip()}” would become part of the incident's name. Did you mean "
            f"/dispatch order {what} for {incident[: stray.start()]} {name.lower()}: {value} "
            "If it is the name, put it in quotes."
        )
    if re.search(r"(?i)\b(strike team(?! leader)|task force)", what):
        raise Refusal(
            "A team has a command of its own. "
            "Try /dispatch team engines type 3 for Cedar Creek, or /dispatch taskforce"
        )
    want, count = read_wanted(line, what, incident)
    return PlaceOrder(want, 1 if count is None else count, line.option("request"))


def read_wanted(line: Line, what: str, incident: str) -> tuple[Want, int | None]:
    """`3 engines type 3`, with the line's options. The count is None if it is not given."""
    count = None
    first, _, rest = what.partition(" ")
    if rest and (first.lower() in _COUNTS or re.fullmatch(r"-?[0-9][0-9,]*", first)):
        count, what = _COUNTS.get(first.lower()) or int(first.replace(",", "")[:10]), rest
    types = line.option("type")
    if typed := re.search(_TYPE, what, re.IGNORECASE):
        if not typed[1]:
            raise line.refusal("“type” needs a number after it, like type 3.")
        types, what = f"{types} {typed[1]}", what.replace(typed[0], " ")
    want = Want(
        kind=" ".join(what.split()),
        incident=incident,
        types=read_types(types),
        needs=read_needs(line.option("needs")),
        list_name=line.option("list"),
        grounds=(),
        **{name: line.option(name) for name in _AS_GIVEN},
    )
    return want, count


@verb("orders", "List the open orders.", topic="orders")
def orders(line: Line) -> Command:
    if re.search(r"(?i)\bfor\b", line.words):
        raise Refusal(
            f"orders lists the open ones. Did you mean /dispatch order {clip(line.words, 200)}"
        )
    line.nothing_more()
    return ShowOrders()


@verb(
    "answer ORDER UNIT yes|no [CALL_SIGN]",
    "Record an answer taken by phone or radio.",
    topic="orders",
    example="answer 12 LVW yes",
)
def answer(line: Line) -> Command:
    cause = "An answer needs the order's number, the unit, and yes or no."
    number, unit, said = line.match(rf"{ORDER} (.+?) ((?:yes|no|y|n|accept|decline)\b.*)", cause)
    reading = read_reply(said)
    if reading.meaning is Meaning.UNCLEAR or reading.order:
        raise line.refusal(
            "End with yes, yes and a call sign, no, or no with a comma and a reason."
        )
    yes = reading.meaning is Meaning.ACCEPT
    return Answer(int(number), unit, yes, reading.call_sign, reading.reason, recorded=True)


@verb("cancel ORDER", "Cancel an order, open or filled.", topic="orders", example="cancel 12")
def cancel(line: Line) -> Command:
    return Cancel(line.order_number())


@verb(
    "extend ORDER [MINUTES]",
    "Give an order more time, or reopen one that ran out. Silent units are asked again.",
    topic="orders",
    example="extend 12 15",
)
def extend(line: Line) -> Command:
    number, minutes = line.match(
        rf"{ORDER}(?: (?:by )?([0-9]{{1,9}}) ?(?:m|mins?|minutes?)?)?",
        "That needs an order's number, and minutes if you wish.",
    )
    return Extend(int(number), int(minutes) if minutes else None)


@verb(
    "undo ORDER [UNIT]",
    "Take back an order's last answer, or one unit's. On a cancelled order, take back the cancel.",
    topic="orders",
    example="undo 12",
)
def undo(line: Line) -> Command:
    number, unit = line.match(
        rf"{ORDER}(?: (.+))?", "That needs an order's number, like 12 or #12."
    )
    return Undo(int(number), unit)


@verb(
    "swap ORDER CALL_SIGN",
    "Send another of the unit's resources on a filled order.",
    topic="orders",
    example="swap 12 E-412",
)
def swap(line: Line) -> Command:
    number, sign = line.match(
        rf"{ORDER}(?: (?:to |for |with )?(.+))?", "That needs an order's number and a call sign."
    )
    return Swap(int(number), sign) if sign else PickSwap(int(number))


@verb(
    "reopen ORDER",
    "Page again under the same request number, with a new clock.",
    topic="orders",
    example="reopen 12",
)
def reopen(line: Line) -> Command:
    return Reopen(line.order_number())


@verb("utf ORDER", "Stop paging, and call it unable to fill.", topic="orders", example="utf 12")
def utf(line: Line) -> Command:
    return CallUtf(line.order_number())


@verb(
    "skip ORDER",
    "Go on to the next unit. The one paged keeps its place.",
    topic="orders",
    example="skip 12",
)
def skip(line: Line) -> Command:
    return Skip(line.order_number())


@verb(
    "log [ORDER]", "Show the latest log entries, or one order's.", topic="orders", example="log 12"
)
def log(line: Line) -> Command:
    return ShowLog(line.order_number() if line.words else None)
