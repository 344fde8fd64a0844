"""What a procedure keeps about an incident, such as its air operation or its night contact."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, TypeVar

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record
from dispatch.language.words import fold
from dispatch.ledger.incidents import Incident, incident_by_id, lookup_incident

A = TypeVar("A", bound="Attachment")


@dataclass(frozen=True, kw_only=True)
class Attachment(Record):
    """A kind's first two fields are the incident's name and a time. The rest have defaults."""

    archives: ClassVar[bool] = True

    incident_id: int = 0
    """0 once it has been merged into another."""
    slot: str = ""

    @property
    def key(self) -> str:
        return self.slot or fold(self.incident_name)

    @property
    def keeps_open(self) -> bool:
        """Whether it shows that the incident is still burning, with no resource of ours on it."""
        return False

    @property
    def incident_name(self) -> str:
        return str(getattr(self, _own_fields(self)[0]))


def _own_fields(one: Attachment) -> list[str]:
    return [each.name for each in fields(one) if not each.kw_only]


def attachments(center: Center, kind: type[A]) -> list[A]:
    return [one for one in center.all(kind) if one.incident_id]


def attachments_of(center: Center, incident_id: int) -> list[Attachment]:
    every = (one for kind in Attachment.__subclasses__() for one in center.all(kind))
    return [one for one in every if one.incident_id == incident_id]


def attached(center: Center, kind: type[A], incident: Incident) -> A:
    """A blank one if there is none yet."""
    found = (one for one in center.all(kind) if one.incident_id == incident.id)
    return next(found, None) or _blank(center, kind, incident.name, incident.id, f"#{incident.id}")


def attached_by_name(center: Center, kind: type[A], typed: str) -> A:
    """For reading only: an unknown name makes no incident."""
    incident = lookup_incident(center, typed)
    return attached(center, kind, incident) if incident else _blank(center, kind, typed, 0, "")


def _blank(center: Center, kind: type[A], name: str, incident_id: int, slot: str) -> A:
    make: Callable[..., A] = kind
    return make(name, center.now, incident_id=incident_id, slot=slot)


def follow_incidents(center: Center) -> None:
    """Attachments take an incident's new name, and go with it when it is merged."""
    for before, incident in center.changes(Incident):
        if before and (before.name, before.merged_into) != (incident.name, incident.merged_into):
            for one in attachments_of(center, incident.id):
                attach(center, one, incident_by_id(center, incident.id))


def attach(center: Center, one: Attachment, incident: Incident) -> None:
    """If the incident has one of this kind, that keeps what it says, and gains what it lacks."""
    name, _, *others = _own_fields(one)
    own = next((each for each in center.all(type(one)) if each.incident_id == incident.id), one)
    changes: dict[str, Any] = {name: incident.name}
    if own.key != one.key:
        changes |= {each: _joined(getattr(own, each), getattr(one, each)) for each in others}
        center.put(_blank(center, type(one), one.incident_name, 0, one.key))
    center.put(replace(own, incident_id=incident.id, slot=own.key, **changes))


def _joined(kept: Any, gained: Any) -> Any:
    if isinstance(kept, dict):
        return gained | kept
    return (*kept, *gained) if isinstance(kept, tuple) else kept or gained
