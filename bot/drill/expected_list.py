"""The referee's own rotation list, worked out from the outcomes and the plan's policy.

It shares no code with the rules and ignores the moves that they make, or it would repeat their
mistakes. A dispatcher's move or draw is a person's choice, so that is taken from the log.
"""

from dataclasses import dataclass

from dispatch.kernel.log import LogEntry
from dispatch.plan.models import RotationPlan

_TurnId = tuple[int | None, int]
"""An order's number, and the turn's within it."""


@dataclass(frozen=True)
class _Shift:
    units: list[str]
    index: int
    """How many of the other units stay above."""
    cost_of: _TurnId | None = None


class ExpectedList:
    def __init__(self, policy: RotationPlan) -> None:
        self._policy = policy
        self._bottom = len(policy.order)
        self._shifts: list[_Shift] = []
        self._by_name: set[int | None] = set()
        self._fills: dict[int | None, tuple[str, _TurnId]] = {}

    @property
    def order(self) -> list[str]:
        order = list(self._policy.order)
        for shift in self._shifts:
            order = [unit for unit in order if unit not in shift.units]
            order[shift.index : shift.index] = shift.units
        return order

    def note(self, entry: LogEntry) -> None:
        if entry.event == "placed" and "unit" in entry.facts["want"]:
            self._by_name.add(entry.order)
        elif entry.event == "move" and entry.order is None:
            self._move_by_hand(entry)
        elif entry.event == "cancelled" and entry.order in self._fills:
            self._cancel_fill(*self._fills.pop(entry.order))
        elif entry.unit and "turn" in entry.facts and entry.event != "paged":
            self._end_turn(entry.unit, (entry.order, entry.facts["turn"]), entry.event)

    def _end_turn(self, unit: str, turn: _TurnId, outcome: str) -> None:
        number = turn[0]
        self._refund(turn)  # A turn ends again if it is undone, or its reply was typed in time.
        if outcome == "accepted":
            self._fills[number] = unit, turn
        elif self._fills.get(number) == (unit, turn):
            del self._fills[number]
        if self._costs_its_place(outcome, by_name=number in self._by_name):
            self._shifts.append(_Shift([unit], self._bottom, turn))

    def _costs_its_place(self, outcome: str, *, by_name: bool) -> bool:
        policy = self._policy
        if by_name:
            return outcome == "accepted" and policy.on_name_request == "bottom"
        return (
            outcome == "accepted"
            or (outcome == "declined" and policy.on_decline == "bottom")
            or (outcome == "silent" and policy.on_no_answer == "bottom")
        )

    def _cancel_fill(self, unit: str, turn: _TurnId) -> None:
        if self._policy.on_cancel == "restore":
            self._refund(turn)
        elif self._policy.on_cancel == "top":
            self._shifts.append(_Shift([unit], 0))

    def _refund(self, turn: _TurnId) -> None:
        self._shifts = [shift for shift in self._shifts if shift.cost_of != turn]

    def _move_by_hand(self, entry: LogEntry) -> None:
        asked = entry.facts["move"]
        indices = {"top": 0, "draw": 0, "place": asked["place"] - 1, "bottom": self._bottom}
        if asked["step"] in indices:
            self._shifts.append(_Shift(asked["units"], indices[asked["step"]]))
