"""Which incident comes first when resources are scarce."""

import math
from dataclasses import dataclass, replace

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.ledger.incidents import find_incident, incident_by_id, incident_for, open_incidents


@dataclass(frozen=True)
class SetPriority(Command):
    incident: str = ""
    rank: int | None = None


def rank_of(center: Center, incident_id: int) -> float:
    planned = center.plan.incident_priorities
    if planned is None:
        return 0
    rank = incident_by_id(center, incident_id).rank
    return rank if rank is not None else math.inf if planned.unranked == "last" else 0


@rule(SetPriority, Role.DISPATCHER)
def set_priority(center: Center, command: SetPriority) -> Content:
    center.plan.section(center.plan.incident_priorities, "incident_priorities")
    if command.incident:
        find = find_incident if command.rank is None else incident_for
        incident = center.put(replace(find(center, command.incident), rank=command.rank))
        rank = "none" if command.rank is None else command.rank
        center.log("priority", f"{incident.name} has priority {rank}")
    ranked = [one for one in open_incidents(center) if one.rank is not None]
    ranked.sort(key=lambda one: one.rank or 0)
    lines = (f"{one.rank or 'Overall'}: {one.name}" for one in ranked)
    return say("Incident priorities" if ranked else "No incident has a priority.", *lines)
