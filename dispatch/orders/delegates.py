"""Units whose turn is not a page but a procedure of their own, as the interagency crew's is."""

from collections.abc import Callable
from dataclasses import dataclass

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content
from dispatch.orders.commands import Answer
from dispatch.orders.model import Order
from dispatch.orders.parts import Turn, Want


@dataclass(frozen=True)
class Delegate:
    offer: Callable[[Center, Want, str], tuple[tuple[str, ...], str] | None]
    """As `turns.matches`; None if the unit is not this delegate's."""
    begin: Callable[[Center, Order], None]
    at_deadline: Callable[[Center, Order, Turn], Order]
    """It must end the turn."""
    answer: Callable[[Center, Order, Answer], Content | None]
    """None if the answer is an ordinary one."""
    undo: Callable[[Center, Order, str], Content | None]
    """Given a unit, or none. None if the answer to take back is an ordinary one."""


DELEGATES: dict[str, Delegate] = {}


def delegate_for(center: Center, want: Want, unit: str) -> str:
    return next((name for name, one in DELEGATES.items() if one.offer(center, want, unit)), "")
