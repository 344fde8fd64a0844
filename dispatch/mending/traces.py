"""What the log and the other records still show of a record that is lost."""

import re
from collections.abc import Iterable

from dispatch.kernel.center import Center
from dispatch.kernel.log import LogEntry, LogQuery
from dispatch.language.incident_names import name_key
from dispatch.ledger.aloft import flying_to
from dispatch.ledger.attachments import attachments_of
from dispatch.ledger.incidents import (
    Incident,
    IncidentState,
    NameIndex,
    incident_by_id,
    lookup_incident,
)
from dispatch.ledger.people import Crew, crew_on
from dispatch.ledger.promises import promised_to
from dispatch.ledger.resources import Resource
from dispatch.orders.model import Order
from dispatch.plan.resources import Status
from dispatch.smoke.model import Smoke

UNNAMED = "an incident whose name is lost"
MOST_READ = 500
_ENDINGS = {
    " is closed: false alarm": IncidentState.FALSE_ALARM,
    " is closed: unable to locate": IncidentState.UNABLE_TO_LOCATE,
    " is merged into ": IncidentState.DUPLICATE,
    " is out": IncidentState.OUT,
}


def _newest_first(
    center: Center, *events: str, unit: str | None = None, order: int | None = None
) -> list[LogEntry]:
    query = LogQuery(center.plan.code, order, unit, events=events, last=MOST_READ)
    return center.read_log(query)[::-1]


def last_of_flight(center: Center, flight: int) -> LogEntry | None:
    """Its filing, its latest change or its landing."""
    entries = _newest_first(center, "flight")
    return next((one for one in entries if one.facts.get("flight") == flight), None)


def last_promise(center: Center, call_sign: str, unit: str) -> Resource | None:
    """The resource, if the log's last word is that it is held for or assigned to an open fire."""
    entries = _newest_first(center, "status", "hold", unit=unit)
    last = next((one for one in entries if one.facts.get("resource") == call_sign), None)
    if last is None:
        return None
    is_held = bool(last.facts.get("held"))
    if not is_held and last.facts.get("status") != Status.ASSIGNED.value:
        return None
    order = center.get(Order, str(last.order)) if last.order else None
    incident = _by_id(center, order.incident_id) if order else _named_in(center, last.text)
    if incident is None or not incident.is_open:
        return None
    return Resource(
        call_sign,
        unit,
        Status.AVAILABLE if is_held else Status.ASSIGNED,
        last.at,
        incident=incident.name * (not is_held),
        held_for=incident.name * is_held,
        incident_id=incident.id,
        order=last.order,
        local=not (is_held or last.order),
    )


def _named_in(center: Center, text: str) -> Incident | None:
    named = [
        (len(name), one.is_open, one.id)
        for one in center.all(Incident)
        for name in (one.name, *one.former_names)
        if re.search(rf" is (held for|assigned to) {re.escape(name)}($|[,:])", text)
    ]
    return _by_id(center, max(named)[2]) if named else None


def _by_id(center: Center, incident_id: int) -> Incident | None:
    is_known = center.get(Incident, str(incident_id))
    return incident_by_id(center, incident_id) if is_known else None


def incident_of_order(center: Center, number: int) -> Incident | None:
    sent = next((one for one in center.all(Resource) if one.order == number), None)
    if holder := sent or crew_on(center, number):
        return _by_id(center, holder.incident_id)
    placed = _newest_first(center, "placed", order=number)
    want = placed[0].facts.get("want") if placed else None
    if isinstance(want, dict) and want.get("incident"):
        return lookup_incident(center, want["incident"], want.get("number", ""))
    return None


def _indexed_as_smoke(center: Center, number: int | str) -> tuple[int, ...]:
    index = center.get(NameIndex, name_key(f"Smoke {number}"))
    return index.incidents if index else ()


def incident_of_smoke(center: Center, number: int) -> Incident | None:
    archived = (center.get(Incident, str(one)) for one in _indexed_as_smoke(center, number))
    found = (*center.all(Incident), *archived)
    return next((one for one in found if one and one.smoke == number), None)


def smoke_number(center: Center, incident_id: int, lost_smokes: Iterable[str]) -> int | None:
    """The report that the incident began as."""
    read = (one.id for one in center.all(Smoke) if one.incident_id == incident_id)
    lost = (key for key in lost_smokes if incident_id in _indexed_as_smoke(center, key))
    return next(read, None) or next(map(int, filter(str.isdecimal, lost)), None)


def name_and_number(center: Center, incident_id: int) -> tuple[str, str]:
    wants = [one.want for one in center.all(Order) if one.incident_id == incident_id]
    names = (
        *(one.incident or one.held_for for one in promised_to(center, incident_id)),
        *(one.incident for one in wants),
        *(one.incident_name for one in attachments_of(center, incident_id)),
        *(one.place for one in flying_to(center, incident_id)),
    )
    return next(filter(None, names), UNNAMED), next((one.number for one in wants if one.number), "")


def is_over(center: Center, incident_id: int) -> bool:
    """Nothing is on it, and the log's last word is that it ended, or nothing names it any more."""
    # Other incidents may be lost too, so nothing here looks one up.
    orders = (one for one in center.all(Order) if one.is_wanting or one.is_live_above)
    crews = (one for one in center.all(Crew) if one.promised)
    needs: tuple[Order | Crew | Resource, ...] = (*orders, *crews, *center.all(Resource))
    if any(one.incident_id == incident_id for one in needs):
        return False
    is_nameless = name_and_number(center, incident_id)[0] == UNNAMED
    return is_nameless or logged_ending(center, incident_id) is not None


def logged_ending(center: Center, incident_id: int) -> IncidentState | None:
    entries = _newest_first(center, "incident")
    last = next((one.text for one in entries if one.facts.get("incident") == incident_id), "")
    return next((state for words, state in _ENDINGS.items() if words in last), None)
