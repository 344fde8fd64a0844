"""Replaying the log's moves, to prove that they give today's lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from dispatch.kernel.log import LogEntry
from dispatch.ledger.rotation import Move, moves_after, replay


def audit(entries: Iterable[LogEntry], today: Mapping[str, tuple[str, ...]]) -> Iterator[str]:
    """Each place where replaying the log's moves does not give what was recorded."""
    moves: dict[str, list[Move]] = defaultdict(list)
    orders: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for entry in entries:
        name = entry.facts["list"]
        moves[name] = moves_after(moves[name], entry)
        is_move = entry.event == "move"
        orders[name] = moves[name][-1].apply(orders[name]) if is_move else replay((), moves[name])
        if list(orders[name]) != entry.facts["after"]:
            yield (
                f"{name}: “{entry.text}” at {entry.at:%Y-%m-%d %H:%M} UTC does not follow from "
                "the moves before it"
            )
            orders[name] = tuple(entry.facts["after"])
    for name in dict.fromkeys([*today, *orders]):
        if orders[name] != today.get(name, ()):
            yield (
                f"{name}: the log gives {', '.join(orders[name])}, "
                f"but the list is {', '.join(today.get(name, ()))}"
            )
