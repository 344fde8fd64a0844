"""Whoever was told to send a resource gets a new message when that changes.

A procedure may say it in its own words, and notes here whom it has told. Anyone who is left is
told at the end of the command, so that no procedure can forget.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content, Urgency, say
from dispatch.language.words import fold
from dispatch.ledger.duty import officers, on_duty
from dispatch.ledger.incidents import incident_by_id
from dispatch.ledger.resources import Resource, condition


def note_told(center: Center, people: Iterable[str], call_signs: Iterable[str]) -> None:
    """Of these people, only those who could send each resource are noted."""
    people = tuple(people)
    for known in filter(None, (center.get(Resource, fold(sign)) for sign in call_signs)):
        senders = (*officers(center, known.unit), *_concerned(center, known))
        told = (*known.told, *(one for one in people if one in senders))
        if known.incident_id or (Resource, known.key) in center.changed:
            center.put(replace(known, told=tuple(dict.fromkeys(told))))


def tell_about(
    center: Center,
    call_signs: Iterable[str],
    news: Content,
    also: Iterable[str] = (),
    urgency: Urgency = Urgency.PAGE,
) -> None:
    """Tell their duty officers, and anyone else who was told to send them."""
    signs = tuple(call_signs)
    found = filter(None, (center.get(Resource, fold(sign)) for sign in signs))
    people = dict.fromkeys((*also, *(one for known in found for one in _concerned(center, known))))
    for person in people:
        if person != center.occasion.actor or urgency is Urgency.PAGE:
            center.tell(person, news, urgency)
    note_told(center, people, signs)


def _concerned(center: Center, known: Resource) -> list[str]:
    before = center.before(known)
    people = (*(before.told if before else ()), on_duty(center, known.unit))
    return list(dict.fromkeys(filter(None, people)))


def tell_the_rest(center: Center) -> None:
    owed: dict[str, list[str]] = defaultdict(list)
    actor = center.occasion.actor
    for before, known in center.changes(Resource):
        told = (*before.told, *known.told) if before else known.told
        if before and (before.promise, before.incident) != (known.promise, known.incident):
            told = (*known.told, *_concerned(center, known))
            told += (actor,) * (actor in officers(center, known.unit))
            for person in _concerned(center, known):
                if person not in (*known.told, actor):
                    owed[person].append(_change(center, before, known))
        center.put(replace(known, told=tuple(dict.fromkeys(told)) if known.incident_id else ()))
    for person, lines in owed.items():
        center.tell(person, say(*lines), Urgency.PAGE)


def _change(center: Center, before: Resource, known: Resource) -> str:
    sign = known.call_sign
    if before.promise == known.promise:
        return f"{before.incident} is now called {known.incident}. {sign} is still on it"
    now = f"{sign} is now {condition(center.plan, known)}"
    if before.incident_id in (0, known.incident_id):
        return now
    if before.summary != known.summary:
        return f"{now}, and no longer {before.summary}"
    was, incident = (incident_by_id(center, one.incident_id) for one in (before, known))
    if was.id != incident.id:
        return f"{sign} has moved from {was.title} to another incident, {incident.title}"
    other = f"Smoke {incident.smoke}" if incident.smoke else "another of that name"
    return f"{sign} is still {known.summary}, which is now one incident with {other}"
