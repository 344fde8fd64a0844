"""Where each procedure enters its rules, so that none needs a central `if` ladder."""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import Any, TypeVar

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.forms import Form
from dispatch.kernel.messages import Content, Message
from dispatch.kernel.record import Record
from dispatch.plan.models import CenterPlan

C = TypeVar("C", bound=Command)
R = TypeVar("R", bound=Record)
Reply = Content | Form | None
A = TypeVar("A", bound=Reply)


class Role(Enum):
    """Who may give a command. No rule can be entered without saying."""

    DISPATCHER = auto()
    MEMBER = auto()
    """A dispatcher or a duty officer. A rule about one unit checks the unit as well."""
    KNOWN = auto()
    """Anyone whom the plan names. The rule checks that the matter is theirs."""
    BOT = auto()


RULES: dict[type[Command], tuple[Role, Callable[[Center, Any], Reply]]] = {}
TIMERS: dict[type[Record], Callable[[Center, Any], None]] = {}
CARDS: dict[type[Record], Callable[[CenterPlan, Any], Iterable[Message]]] = {}


def rule(
    command: type[C], role: Role
) -> Callable[[Callable[[Center, C], A]], Callable[[Center, C], A]]:
    """The rule for a command. What it returns is shown to the actor alone."""

    def enter(function: Callable[[Center, C], A]) -> Callable[[Center, C], A]:
        RULES[command] = (role, function)
        return function

    return enter


def timer(kind: type[R]) -> Callable[[Callable[[Center, R], None]], Callable[[Center, R], None]]:
    """What happens when a record falls due. It must change the record's `due()`."""

    def enter(function: Callable[[Center, R], None]) -> Callable[[Center, R], None]:
        TIMERS[kind] = function
        return function

    return enter


Draws = Callable[[CenterPlan, R], Iterable[Message]]


def cards(kind: type[R]) -> Callable[[Draws[R]], Draws[R]]:
    """The keyed messages that show a record. Those that differ after a change are sent."""

    def enter(function: Draws[R]) -> Draws[R]:
        CARDS[kind] = function
        return function

    return enter
