"""An order and the turns that units have had at it."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import StrEnum
from typing import ClassVar

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record, earliest
from dispatch.language.refusal import Refusal

DELIVERY_LIMIT = timedelta(minutes=1)
ROLLING_LIMIT = timedelta(minutes=2)
IN_MIND = timedelta(hours=2)
"""How long after its close a typed reply that names no order can still mean this one."""


class State(StrEnum):
    OPEN = "open"
    FILLED = "filled"
    UNABLE_TO_FILL = "unable_to_fill"
    CANCELLED = "cancelled"


class Outcome(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"
    DECLINED = "declined"
    SILENT = "silent"
    UNDELIVERED = "undelivered"
    OUTAGE = "outage"
    CUT_SHORT = "cut_short"
    UNPERMITTED = "unpermitted"
    WITHDRAWN = "withdrawn"
    UNDONE = "undone"


UNANSWERED = (Outcome.SILENT, Outcome.UNDELIVERED, Outcome.OUTAGE, Outcome.CUT_SHORT)


@dataclass(frozen=True)
class Want:
    """What a dispatcher asks for."""

    kind: str
    incident: str
    types: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    agency: str = ""
    unit: str = ""
    number: str = ""
    list_name: str = ""
    needed: str = ""
    report: str = ""
    note: str = ""
    detail: str = ""
    """"usfs" for a Forest Service-only detail."""
    resource: str = ""
    """A person requested by name."""
    grounds: tuple[str, ...] = ()
    """The justification and approvals."""

    @property
    def what(self) -> str:
        return f"Type {' or '.join(self.types)} {self.kind}" if self.types else self.kind


@dataclass(frozen=True)
class Policy:
    """A list's rules as they stood when the order was placed."""

    list_name: str
    """Empty for a name request to a unit that is on no list."""
    answer_window: timedelta
    ask_ahead: int
    ask_ahead_after: timedelta
    extend_by: timedelta
    cancel_within: timedelta
    on_decline: str
    on_no_answer: str
    on_name_request: str
    on_cancel: str


@dataclass(frozen=True)
class Turn:
    """One unit's turn at an order. It has no `officers` if an answer given ahead settled it."""

    serial: int
    unit: str
    list_name: str
    began_at: datetime
    answer_by: datetime
    officers: tuple[str, ...] = ()
    offered: tuple[str, ...] = ()
    taken_at: datetime | None = None
    """When Slack took the page, by our clock. The window starts then."""
    posted_at: datetime | None = None
    """The same moment by Slack's clock, which also stamps typed replies."""
    reminded: str = ""
    """The officer who got the reminder."""
    outcome: Outcome = Outcome.OPEN
    ended_at: datetime | None = None
    detail: str = ""
    answer_serial: int = 0
    move: int | None = None
    ask_again: bool = False
    late_no: bool = False
    muted: bool = False
    """Do Not Disturb silenced the page."""
    relieved: tuple[str, ...] = ()
    """Officers who have handed over duty since they were paged."""
    holder: str = ""
    """Who was on duty when the page last went out."""
    delegate: str = ""
    """The procedure that runs this turn in place of a page. It has until the deadline."""

    @property
    def asked(self) -> list[str]:
        return [officer for officer in self.officers if officer not in self.relieved]

    @property
    def counts(self) -> bool:
        """Whether the unit has, by this turn, been asked."""
        return self.outcome not in (Outcome.WITHDRAWN, Outcome.UNDONE) and not self.ask_again

    def remind_at(self) -> datetime | None:
        if self.taken_at is None or self.reminded or self.delegate:
            return None
        return self.taken_at + (self.answer_by - self.taken_at) / 2

    def ends_at(self) -> datetime:
        return self.answer_by if self.taken_at else self.began_at + DELIVERY_LIMIT


@dataclass(frozen=True)
class Standing:
    """An answer that waits: given ahead of the unit's turn, after it, or after a UTF."""

    unit: str
    yes: bool
    resource: str
    at: datetime
    answer_serial: int
    late: bool = False
    detail: str = ""


@dataclass(frozen=True)
class OnDeck:
    serial: int
    unit: str
    list_name: str
    officer: str
    told_at: datetime
    offered: tuple[str, ...]
    ended: str = ""
    ended_at: datetime | None = None


@dataclass(frozen=True)
class Rolling:
    """A fill from a standing yes, which its officer has yet to acknowledge."""

    serial: int
    unit: str
    resource: str
    officer: str
    asked_at: datetime
    chased: bool = False
    ended: str = ""


@dataclass(frozen=True)
class Order(Record):
    archives: ClassVar[bool] = True

    id: int
    batch: tuple[int, ...]
    """The orders placed by the same command, this one included."""
    request: str
    want: Want
    policies: tuple[Policy, ...]
    placed_by: str
    placed_at: datetime
    deadline: datetime
    ask_ahead_at: datetime | None = None
    asking_ahead: bool = False
    state: State = State.OPEN
    closed_at: datetime | None = None
    ending: str = ""
    timed_out: bool = False
    unit: str | None = None
    resource: str | None = None
    turns: tuple[Turn, ...] = ()
    passed: tuple[tuple[str, str], ...] = ()
    """Units that were not paged, each with the reason."""
    standing: tuple[Standing, ...] = ()
    on_deck: tuple[OnDeck, ...] = ()
    rolling: tuple[Rolling, ...] = ()
    waiting: str = ""
    """Why an open order has no page out."""
    origin: tuple[str, int] | None = None
    """The center that passed it up, and its number there."""
    passed_up: str = ""
    passed_as: int | None = None
    """Its number at the next level."""
    is_out: bool = False
    """The next level has it, or has filled it."""
    worked: bool = False
    """The crew that filled it has worked a shift."""

    @property
    def key(self) -> str:
        return str(self.id)

    @property
    def title(self) -> str:
        return f"#{self.id} {self.want.what} for {self.want.incident} ({self.request})"

    @property
    def is_open(self) -> bool:
        return self.state is State.OPEN

    @property
    def page(self) -> Turn | None:
        """The turn now running."""
        return self.turns[-1] if self.turns and self.turns[-1].outcome is Outcome.OPEN else None

    @property
    def unconfirmed(self) -> Rolling | None:
        return self.rolling[-1] if self.rolling and not self.rolling[-1].ended else None

    @property
    def accepted(self) -> Turn | None:
        return next((turn for turn in self.turns if turn.outcome is Outcome.ACCEPTED), None)

    def due(self) -> datetime | None:
        if self.is_open:
            page = self.page
            return earliest(
                self.deadline,
                None if self.asking_ahead else self.ask_ahead_at,
                page.remind_at() if page else None,
                page.ends_at() if page else None,
            )
        rolling = self.unconfirmed
        return rolling.asked_at + ROLLING_LIMIT if rolling and not rolling.chased else None

    def archived_at(self) -> datetime | None:
        return self.closed_at + IN_MIND if self.closed_at else None

    def is_old_fill(self, now: datetime) -> bool:
        """Past `cancel_within`, the assignment has happened, and can only be ended."""
        turn = self.accepted
        if turn is None or turn.ended_at is None or turn.delegate:
            return False
        return now - turn.ended_at > self.policy(turn.list_name).cancel_within

    def policy(self, list_name: str) -> Policy:
        return next(policy for policy in self.policies if policy.list_name == list_name)

    def last_turn(self, unit: str) -> Turn | None:
        return next((turn for turn in reversed(self.turns) if turn.unit == unit), None)

    def standing_of(self, unit: str) -> Standing | None:
        return next((answer for answer in self.standing if answer.unit == unit), None)

    def next_answer_serial(self) -> int:
        answers: tuple[Turn | Standing, ...] = (*self.turns, *self.standing)
        return max((answer.answer_serial for answer in answers), default=0) + 1

    def with_turn(self, turn: Turn) -> "Order":
        turns = (*self.turns[: turn.serial - 1], turn, *self.turns[turn.serial :])
        return replace(self, turns=turns)

    def with_standing(self, unit: str, answer: Standing | None) -> "Order":
        others = tuple(other for other in self.standing if other.unit != unit)
        return replace(self, standing=(*others, answer) if answer else others)

    def with_rolling(self, rolling: Rolling) -> "Order":
        return replace(self, rolling=(*self.rolling[: rolling.serial - 1], rolling))


def find_order(center: Center, number: int) -> Order:
    order = center.get(Order, str(number))
    if order is None:
        raise Refusal(
            f"{center.plan.code} has no order #{number}. /dispatch orders lists the open ones."
        )
    return order


def require_here(order: Order) -> None:
    if order.is_out:
        raise Refusal(
            f"{order.title} has been passed up, and must not be filled twice. {order.passed_up}."
        )


def open_orders(center: Center) -> list[Order]:
    return sorted((order for order in center.all(Order) if order.is_open), key=lambda o: o.id)


def batch_of(center: Center, order: Order) -> list[Order]:
    return [find_order(center, number) for number in order.batch]
