"""How the center itself stands: in or out of service, and its preparedness level."""

from dataclasses import dataclass
from datetime import datetime

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record, earliest


@dataclass(frozen=True)
class Preparedness(Record):
    level: int = 1


def preparedness(center: Center) -> int:
    return (center.get(Preparedness) or Preparedness()).level


def is_staffed_all_hours(center: Center) -> bool:
    planned = center.plan.preparedness
    return planned is not None and preparedness(center) >= planned.all_hours_required_from


@dataclass(frozen=True)
class Service(Record):
    is_open: bool = True
    remind_at: datetime | None = None
    back_by: datetime | None = None

    def due(self) -> datetime | None:
        return earliest(self.remind_at, self.back_by)


def in_service(center: Center) -> bool:
    return (center.get(Service) or Service()).is_open
