"""Which incident comes first when resources are scarce."""

import math
from dataclasses import dataclass, field

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, say
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.words import fold


@dataclass(frozen=True)
class Priorities(Record):
    ranks: dict[str, int] = field(default_factory=dict)
    """By the incident's name. 0 is for initial attack or a threat to life."""


@dataclass(frozen=True)
class SetPriority(Command):
    incident: str = ""
    rank: int | None = None


def rank_of(center: Center, incident: str) -> float:
    planned = center.plan.incident_priorities
    if planned is None:
        return 0
    ranks = {
        fold(name): rank for name, rank in (center.get(Priorities) or Priorities()).ranks.items()
    }
    return ranks.get(fold(incident), math.inf if planned.unranked == "last" else 0)


@rule(SetPriority, Role.DISPATCHER)
def set_priority(center: Center, command: SetPriority) -> Content:
    center.plan.section(center.plan.incident_priorities, "incident_priorities")
    ranks = (center.get(Priorities) or Priorities()).ranks
    if command.incident:
        ranks = {name: rank for name, rank in ranks.items() if fold(name) != fold(command.incident)}
        ranks |= {} if command.rank is None else {command.incident: command.rank}
        center.put(Priorities(ranks))
        center.log(
            "priority",
            f"{command.incident} has priority {'none' if command.rank is None else command.rank}",
        )
    lines = (
        f"{rank or 'Overall'}: {name}"
        for name, rank in sorted(ranks.items(), key=lambda pair: pair[1])
    )
    return say("Incident priorities" if ranks else "No incident has a priority.", *lines)
