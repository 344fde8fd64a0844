"""Giving an incident to each record that 0.1.0 kept by a name alone."""

from dataclasses import replace

from dispatch.aircraft.fires import AirFire
from dispatch.crews.following import adopt_crews
from dispatch.kernel.center import Center
from dispatch.language.words import fold
from dispatch.ledger.attachments import Attachment, attach
from dispatch.ledger.duty import on_duty
from dispatch.ledger.earlier_records import Priorities
from dispatch.ledger.incidents import (
    Incident,
    IncidentState,
    begin_incident,
    indexed,
    lookup_incident,
    with_earlier_numbers,
)
from dispatch.ledger.resources import Resource
from dispatch.ledger.telling import note_told
from dispatch.orders.following import is_in_use
from dispatch.orders.model import Order, find_order
from dispatch.smoke.model import Smoke, find_smoke, incident_of
from dispatch.smoke.sending import hold_for


def adopt_incidents(center: Center) -> None:
    for smoke in center.all(Smoke):
        if not smoke.incident_id:
            _adopt_smoke(center, smoke)
    for order in center.all(Order):
        if not order.incident_id:
            incident = _named(center, order.want.incident, order.want.number)
            center.put(replace(order, incident_id=incident.id))
    for known in center.all(Resource):
        if known.incident and not known.incident_id:
            _adopt_resource(center, known)
    adopt_crews(center)
    for kind in Attachment.__subclasses__():
        for one in center.all(kind):
            if not one.slot:
                number = one.facts.get("number", "") if isinstance(one, AirFire) else ""
                attach(center, one, _named(center, one.incident_name, number))
    if (earlier := center.get(Priorities)) and not earlier.is_carried_over:
        center.put(replace(earlier, is_carried_over=True))
        for name, rank in earlier.ranks.items():
            center.put(replace(_named(center, name), rank=rank))
    for incident in center.new(Incident):
        if incident.smoke and incident.is_open:
            _hold_or_close(center, find_smoke(center, incident.smoke, open_only=False))


def _named(center: Center, name: str, number: str = "") -> Incident:
    incident = lookup_incident(center, name, number) or begin_incident(center, name, number=number)
    incident = replace(incident, number=incident.number or number)
    return indexed(center, with_earlier_numbers(center, incident, name))


def _adopt_smoke(center: Center, smoke: Smoke) -> None:
    incident = begin_incident(center, smoke.first_name, smoke=smoke.id)
    if smoke.incident != incident.name:
        incident = replace(
            incident, name=smoke.incident, former_names=(*incident.former_names, incident.name)
        )
    incident = replace(incident, zone=smoke.zone, place=smoke.legal or smoke.location)
    if smoke.is_fire:
        incident = replace(incident, state=IncidentState.FIRE)
    elif smoke.closed_at:
        incident = replace(
            incident,
            state=IncidentState.FALSE_ALARM,
            closed_from=IncidentState.SMOKE,
            closed_at=smoke.closed_at,
        )
    indexed(center, incident)
    refused = tuple(sign for sign in smoke.off_radio if sign in smoke.sent)
    center.put(replace(smoke, incident_id=incident.id, refused=refused))


def _adopt_resource(center: Center, known: Resource) -> None:
    number = find_order(center, known.order).want.number if known.order else ""
    center.put(replace(known, incident_id=_named(center, known.incident, number).id))
    _note_told(center, known.call_sign)


def _hold_or_close(center: Center, smoke: Smoke) -> None:
    """A fire that had been closed, and has nothing left on it, is out."""
    if smoke.closed_at:
        if not is_in_use(center, smoke.incident_id):
            incident = incident_of(center, smoke)
            center.put(replace(incident, state=IncidentState.OUT, closed_at=smoke.closed_at))
        return
    for sign in smoke.resources:
        if sign not in smoke.sent and (not smoke.committed or sign in smoke.off_radio):
            hold_for(center, smoke, sign)
            _note_told(center, sign)


def _note_told(center: Center, call_sign: str) -> None:
    """Its officer was told by the earlier release."""
    if known := center.get(Resource, fold(call_sign)):
        note_told(center, filter(None, [on_duty(center, known.unit)]), [call_sign])
