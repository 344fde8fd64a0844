"""Each resource's current status."""

from dataclasses import dataclass, replace
from datetime import datetime

from toneout.dispatch.center import Center
from toneout.dispatch.plan.models import ResourcePlan, Status
from toneout.dispatch.record import Record
from toneout.dispatch.refusal import unknown
from toneout.dispatch.rulebook import on_plan
from toneout.dispatch.words import fold


@dataclass(frozen=True)
class Resource(Record):
    call_sign: str
    unit: str
    status: Status
    since: datetime
    incident: str = ""
    order: int | None = None
    retired: bool = False
    """Gone from the plan. The record stays, so that its status survives an editing slip."""

    @property
    def key(self) -> str:
        return fold(self.call_sign)

    @property
    def summary(self) -> str:
        return f"assigned to {self.incident}" if self.incident else self.status.spoken


@on_plan
def adopt_resources(center: Center) -> None:
    planned_keys = set()
    for code, unit in center.plan.units.items():
        for planned in unit.resources:
            known = center.get(Resource, fold(planned.call_sign))
            known = known or Resource(planned.call_sign, code, planned.status, center.now)
            center.put(replace(known, call_sign=planned.call_sign, unit=code, retired=False))
            planned_keys.add(known.key)
    for known in center.all(Resource):
        if known.key not in planned_keys:
            center.put(replace(known, retired=True))


def resources(center: Center) -> list[Resource]:
    return [known for known in center.all(Resource) if not known.retired]


def find_resource(center: Center, call_sign: str, *, field: str = "") -> Resource:
    known = center.get(Resource, fold(call_sign))
    if known is None or known.retired:
        signs = [known.call_sign for known in resources(center)]
        raise unknown("call sign", call_sign, signs, field=field)
    return known


def available(center: Center, unit: str, kind: str) -> list[ResourcePlan]:
    """The unit's resources of a kind that can be offered an order, in the plan's order."""
    planned = center.plan.units.get(unit)
    return [
        resource
        for resource in (planned.resources if planned else ())
        if fold(resource.kind) == fold(kind)
        and (known := center.get(Resource, fold(resource.call_sign))) is not None
        and known.status is Status.AVAILABLE
    ]


def set_status(
    center: Center,
    known: Resource,
    status: Status,
    why: str = "",
    *,
    incident: str = "",
    order: int | None = None,
) -> Resource:
    """The only way a status changes, so that the log can account for every day assigned."""
    after = replace(known, status=status, since=center.now, incident=incident, order=order)
    center.log(
        "status",
        f"{after.call_sign} is {after.summary}" + (f": {why}" if why else ""),
        order=order or known.order,
        unit=known.unit,
        resource=after.call_sign,
        status=status.value,
    )
    return center.put(after)
