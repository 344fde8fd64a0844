"""A second opinion on whose turn it was, from the log alone and with no help from the rules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from bot.drill.expected_list import ExpectedList
from dispatch.kernel.log import LogEntry
from dispatch.plan.models import CenterPlan


class Referee:
    """It knows orders on one list, by type, agency and unit."""

    def __init__(self, plan: CenterPlan) -> None:
        self._plan = plan
        self._status = {
            one.call_sign: one.status.value
            for unit in plan.units.values()
            for one in unit.resources
        }
        self._placed: dict[int | None, Mapping[str, Any]] = {}
        self._holding: dict[int | None, str | None] = {}
        self._asked: dict[int | None, dict[str | None, str]] = defaultdict(dict)
        (policy,) = plan.rotations.values()
        self.expected = ExpectedList(policy)
        self.out_of_turn: list[LogEntry] = []

    def follow(self, entries: Iterable[LogEntry]) -> None:
        for entry in entries:
            self.expected.note(entry)
            self._note(entry)

    def _note(self, entry: LogEntry) -> None:
        asked = self._asked[entry.order]
        if entry.event == "placed":
            self._placed[entry.order] = entry.facts
        elif entry.event == "status":
            self._status[entry.facts["resource"]] = entry.facts["status"]
        elif entry.event == "paged":
            if entry.unit != self._whose_turn(entry.order):
                self.out_of_turn.append(entry)
            self._holding[entry.order] = entry.unit
        elif entry.event == "extended":
            kept = {unit: how for unit, how in asked.items() if how in ("declined", "late no")}
            self._asked[entry.order] = kept
        elif entry.event == "late" and entry.unit in asked and "answered late" in entry.text:
            asked[entry.unit] = "late no" if "late: no" in entry.text else "silent"
        elif "turn" in entry.facts:
            if self._holding.get(entry.order) == entry.unit:
                del self._holding[entry.order]
            asked[entry.unit] = entry.event
            if entry.event in ("withdrawn", "undone"):
                del asked[entry.unit]

    def _whose_turn(self, number: int | None) -> str | None:
        want, batch = self._placed[number]["want"], self._placed[number]["batch"]
        declined = [
            unit
            for sibling, facts in self._placed.items()
            if facts["batch"] == batch
            for unit, how in self._asked[sibling].items()
            if how == "declined"
        ]
        taken = {*self._asked[number], *declined, *self._holding.values()}
        for code in self.expected.order:
            unit = self._plan.units[code]
            fits = any(
                self._status[one.call_sign] == "available"
                and one.type in want.get("types", [one.type])
                for one in unit.resources
            )
            wanted = (
                want.get("unit", code) == code and want.get("agency", unit.agency) == unit.agency
            )
            if fits and wanted and code not in taken:
                return code
        return None
