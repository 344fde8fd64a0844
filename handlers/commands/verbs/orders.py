"""The verbs that place and show orders."""

from dispatch.aircraft.tankers import SendTankers
from dispatch.kernel.command import Command
from dispatch.language.vocabulary import same_kind
from dispatch.ledger.several import all_of
from dispatch.orders.commands import (
    OpenOrderForm,
    PlaceOrder,
    ShowOrders,
)
from dispatch.views.logbook import AddNote, ShowLog
from handlers.commands import things
from handlers.commands.grammar import verb
from handlers.commands.line import Instead, Line, present
from handlers.commands.naming_orders import (
    ORDER_NUMBER,
    take_order,
)
from handlers.commands.wants import is_mixed, read_wanted

_TEAMS = {"team": "strike team, strike teams, st", "taskforce": "task force, taskforce"}


@verb(
    "order [COUNT] KIND [type 3[,4]] for INCIDENT [needs: 4x4, foam] [agency: BLM] [unit: PAI] "
    "[request: E-14] [number: OR-FWF-260038] [list: NAME] [needed: WHEN] [report: WHERE] "
    "[note: TEXT]",
    "Place an order. On its own, order opens a form.",
    topic="orders",
    example="order engine for Cedar Creek",
    options=(
        "needs",
        "request",
        "list",
        "type",
        "agency",
        "unit",
        "number",
        "needed",
        "report",
        "note",
        "detail",
    ),
    free_text=("needed", "report", "note"),
    also="need, request, req, get me, get, new order, place order, order up",
    remarks=True,
    is_guessed=True,
    for_dispatch=True,
)
def order(line: Line) -> Command:
    if line.is_bare:
        return OpenOrderForm()
    plan = line.center.plan
    with line.within(0, line.first_of("for") or len(line.words)):
        kind = line.find(things.KIND)
        for name, marks in _TEAMS.items() if line.first_of("leader") is None else ():
            if line.first_of(marks) is not None:
                raise Instead(name)
        line.is_plain = line.names_any(things.KIND, things.TYPES) and line.names_any(
            things.COUNT, things.KIND, things.TYPES, at=0
        )
    line.is_plain &= line.first_of("for, to") is not None
    is_listed = any(same_kind(one.kind, "airtanker") for one in plan.rotations.values())
    is_by_base = plan.airtankers and not is_listed and "unit" not in line.wording.labels
    if kind and is_by_base and same_kind(kind.values[0], "airtanker") and not is_mixed(line):
        raise Instead("tanker")
    if not line.said_as:
        if (
            (kind is None and not line.find(things.TYPES))
            or line.first_of("sending, sent") is not None
            or (line.names_any(things.CALL_SIGN, at=0) and not line.names_any(things.COUNT, at=0))
        ):
            raise line.refusal("That needs a kind.")
        line.has("needs, need, wants, is requesting, requesting, requests")
    wanted = read_wanted(line)
    return all_of(
        [
            SendTankers(
                want.incident,
                count or 1,
                want.types,
                entries=present(number=want.number, at=want.report),
            )
            if is_by_base and same_kind(want.kind, "airtanker")
            else PlaceOrder(want, 1 if count is None else count, wanted.request * (index == 0))
            for index, (want, count) in enumerate(wanted.parts)
        ]
    )


@verb(
    "orders",
    "List the open orders.",
    topic="orders",
    also="open orders, show orders, list orders, what's open, pending",
)
def orders(line: Line) -> Command:
    if line.find(things.KIND) and any(line.marks("for")):
        line.doubt("orders lists the open ones.")
        meaning = order(line)
        assert isinstance(meaning, Command)
        return line.read_as("order", line.understood.partition(" ")[2], meaning)
    line.has("open")
    return ShowOrders()


@verb(
    "log [ORDER]",
    "Show the latest log entries, or one order's.",
    topic="orders",
    example="log 12",
    also="show log, history",
)
def log(line: Line) -> Command:
    if (
        len(line.left) > 2
        and not line.find(ORDER_NUMBER)
        and not line.at(things.INCIDENT, line.left[0])
    ):
        line.doubt("log shows the log, and note adds to it.")
        return line.read_as("note", line.text, AddNote(line.rest()))
    return ShowLog(None if line.is_bare else take_order(line, bool))
