"""Replaying the log's moves, to prove that they give today's lists."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from dispatch.kernel.log import Digest
from dispatch.ledger.rotation import rearranged

AUDIT_EVENTS = ("move", "restore")
_Move = Mapping[str, Any]
"""As it was logged. Making a `Move` of each would take longer than replaying it."""


def _after(move: _Move, order: tuple[str, ...]) -> tuple[str, ...]:
    return rearranged(order, move["step"], tuple(move["units"]), move["place"])


class _Standing:
    """One list's moves that have not been taken back."""

    def __init__(self) -> None:
        self.moves: list[_Move] = []
        # The order after 0, 1, 2 ... of the moves, so that no replay starts from the first again.
        self._orders: list[tuple[str, ...]] = [()]

    def take_back(self, serial: int) -> tuple[str, ...]:
        """The order that the other moves give."""
        for index in reversed(range(len(self.moves))):
            if self.moves[index]["serial"] == serial:
                del self.moves[index], self._orders[index + 1 :]
                break
        for move in self.moves[len(self._orders) - 1 :]:
            self._orders.append(_after(move, self._orders[-1]))
        return self._orders[-1]


def audit(
    log: Digest, today: Mapping[str, tuple[str, ...]], text_of: Callable[[int], str]
) -> Iterator[str]:
    """Each place where replaying the log's moves does not give what was recorded.

    `text_of` gives the words of the entry at an index of `log`.
    """
    standing: dict[str, _Standing] = defaultdict(_Standing)
    orders: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for index, (when, event, _, _, facts) in enumerate(log):
        name = facts["list"]
        if event == "move":
            standing[name].moves.append(move := facts["move"])
            orders[name] = _after(move, orders[name])
        else:
            orders[name] = standing[name].take_back(facts["serial"])
        if list(orders[name]) != facts["after"]:
            yield (
                f"{name}: “{text_of(index)}” at {when:%Y-%m-%d %H:%M} UTC does not follow from "
                "the moves before it"
            )
            orders[name] = tuple(facts["after"])
    for name in dict.fromkeys([*today, *orders]):
        if orders[name] != today.get(name, ()):
            yield (
                f"{name}: the log gives {', '.join(orders[name])}, "
                f"but the list is {', '.join(today.get(name, ()))}"
            )
