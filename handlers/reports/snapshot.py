"""The database as `toneout show --json` gives it. These fields are a public promise."""

from datetime import datetime, timedelta
from typing import Any, TypeVar, cast

from dispatch.crews.model import CrewCall
from dispatch.kernel.center import Records
from dispatch.kernel.record import Record
from dispatch.ledger.aloft import Flight
from dispatch.ledger.duty import Duty
from dispatch.ledger.incidents import Incident
from dispatch.ledger.people import Crew
from dispatch.ledger.resources import Resource
from dispatch.ledger.rotation import Rotation
from dispatch.ledger.standing import Service
from dispatch.orders.model import Order
from dispatch.routine.morning import UnitStatus
from dispatch.smoke.level import DispatchLevel
from dispatch.smoke.model import Smoke
from storage import state
from storage.database import Database

R = TypeVar("R", bound=Record)
ORDERS_SHOWN = timedelta(days=7)


async def snapshot(
    database: Database, now: datetime, back: timedelta = ORDERS_SHOWN
) -> dict[str, Any]:
    since = now - back
    return await database.read(
        lambda connection: {
            code: {"timezone": zone} | _center(state.load(connection, code, since), since)
            for code, zone in state.timezones(connection).items()
        }
    )


def _center(records: Records, since: datetime) -> dict[str, Any]:
    stale = {one.unit for one in _of(records, UnitStatus) if one.stale}
    return {
        "rotations": {
            one.name: list(one.order) for one in _of(records, Rotation) if not one.retired
        },
        "resources": [_resource(one, stale) for one in _of(records, Resource) if not one.retired],
        "smoke_reports": [
            {
                "id": one.id,
                "zone": one.zone or None,
                "location": one.location or None,
                "place": one.legal or None,
                "resources": list(one.resources),
                "ending": one.ending or None,
            }
            for one in _of(records, Smoke)
        ],
        "incidents": [_incident(one, records) for one in _of(records, Incident)],
        "flights": [_flight(one) for one in _of(records, Flight)],
        "crew_calls": [
            {
                "order": one.order,
                "seats": {
                    unit: share.seats
                    for unit, share in one.owed.items()
                    if share.seats or not one.source(unit).is_outside
                },
            }
            for one in _of(records, CrewCall)
        ],
        "level": next((one.level for one in _of(records, DispatchLevel)), None),
        "in_service": all(one.is_open for one in _of(records, Service)),
        "on_duty": {one.unit: one.holder for one in _of(records, Duty) if one.unit},
        "orders": [
            _order(one)
            for one in _of(records, Order)
            if not one.closed_at or one.closed_at >= since
        ],
    }


def _of(records: Records, kind: type[R]) -> list[R]:
    return cast(list[R], list(records.get(kind, {}).values()))


def _resource(resource: Resource, stale: set[str]) -> dict[str, Any]:
    return {
        "call_sign": resource.call_sign,
        "unit": resource.unit,
        "status": resource.status.value,
        "incident": resource.incident or None,
        "held_for": resource.held_for or None,
        "until": resource.until and resource.until.isoformat(),
        "local_only": resource.local_only,
        "location": resource.location or None,
        "stale": resource.unit in stale,
    }


def _incident(incident: Incident, records: Records) -> dict[str, Any]:
    own = [one.call_sign for one in _of(records, Resource) if one.incident_id == incident.id]
    crews = [
        one.name for one in _of(records, Crew) if one.is_out and one.incident_id == incident.id
    ]
    return {
        "name": incident.name,
        "number": incident.number or None,
        "state": incident.state.value,
        "resources": [*own, *incident.borrowed, *crews],
    }


def _flight(flight: Flight) -> dict[str, Any]:
    return {
        "call_sign": flight.call_sign,
        "to": flight.place,
        "eta": flight.eta.isoformat(),
        "mission": flight.mission or None,
        "state": flight.state,
    }


def _order(order: Order) -> dict[str, Any]:
    return {
        "id": order.id,
        "request": order.request,
        "incident": order.want.incident,
        "kind": order.want.kind,
        "types": list(order.want.types),
        "needs": list(order.want.needs),
        "agency": order.want.agency or None,
        "requested_unit": order.want.unit or None,
        "state": order.state.value,
        "unit": order.unit,
        "resource": order.resource,
        "paged": order.page.unit if order.page else None,
        "placed_at": order.placed_at.isoformat(),
        "deadline": order.deadline.isoformat(),
    }
