"""Which resources go to a smoke, and telling everyone when that changes."""

from collections.abc import Iterable
from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content, Message, Urgency, say, under
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip, series
from dispatch.ledger.duty import officers, on_duty
from dispatch.ledger.resources import (
    Resource,
    find_resource,
    lookup,
    needs_a_number,
    resources,
    set_status,
)
from dispatch.paging.approvals import Approval, asked_leave, await_leave, drop_leave, whose_leave
from dispatch.plan.resources import Status
from dispatch.smoke.cards import radio_frequencies, script
from dispatch.smoke.level import current_level
from dispatch.smoke.model import FALSE_ALARM, SendPermitted, Smoke, chase_after, find_smoke, flagged
from dispatch.smoke.run_cards import recommendation_for

_WAITS = "must NOT go until it has permission to leave its zone"


def recommended(center: Center, smoke: Smoke) -> Smoke:
    """With the run card filled from what is available now, if its zone has one."""
    made = recommendation_for(center, smoke.zone, smoke.incident)
    if made is None:
        return smoke
    advice = (f"Run card at {current_level(center).upper()}: {made.counts}", *made.notes)
    smoke = _listing(replace(smoke, advice=advice), made.call_signs)
    for sign in made.call_signs:
        if sign not in smoke.sent and whose_leave(
            center.plan, find_resource(center, sign), smoke.zone
        ):
            smoke = _checked(smoke, sign, _WAITS, is_held=True)
    return flagged(smoke, "short", "".join(one for one in made.notes if one.startswith("SHORT")))


def commit(center: Center, smoke: Smoke) -> Smoke:
    """The recommendation is filled again if part of it has been taken since it was made."""
    listed = (lookup(center, sign) for sign in smoke.resources if sign not in smoke.sent)
    if any(known is None or known.status is not Status.AVAILABLE for known in listed):
        smoke = recommended(center, smoke)
    return page_units(center, set_resources(center, smoke, smoke.resources), ())


def set_resources(center: Center, smoke: Smoke, signs: Iterable[str]) -> Smoke:
    """Commit exactly these. One that cannot go is flagged, and holds nothing up."""
    held, smoke = smoke.held, replace(_listing(smoke, tuple(dict.fromkeys(signs))), committed=True)
    drop_leave(center, (sign for sign in held if sign not in smoke.held), smoke.first_name)
    for known in going_to(center, smoke):
        if known.call_sign not in smoke.resources:
            take_off(center, smoke, known, f"taken off {smoke.incident}")
    for sign in smoke.resources:
        smoke = send(center, smoke, sign)
    return smoke


def _listing(smoke: Smoke, signs: tuple[str, ...]) -> Smoke:
    if signs != smoke.resources:
        smoke = flagged(smoke, "short", "")
    for sign in smoke.resources:
        if sign not in signs:
            smoke = _checked(smoke, sign, "")
    return replace(smoke, resources=signs, sent=tuple(one for one in smoke.sent if one in signs))


def send(center: Center, smoke: Smoke, sign: str) -> Smoke:
    known = lookup(center, sign)
    if known is None:
        return _checked(smoke, sign, "is not in the plan, and is sent as typed")
    if known.incident != smoke.incident:
        if sign in smoke.sent and sign in smoke.held:
            return smoke
        if sign in smoke.sent:
            return _checked(smoke, sign, f"has left this smoke, and is {known.summary}")
        if known.status is not Status.AVAILABLE:
            return _checked(smoke, sign, f"is {known.summary}")
        if needs_a_number(center, known.call_sign):
            return _checked(smoke, sign, "needs an A number: use /dispatch tanker")
        if await_leave(center, known, smoke.first_name, SendPermitted(smoke.id, sign), smoke.zone):
            return _checked(smoke, sign, _WAITS, is_held=True)
        set_status(center, known, Status.ASSIGNED, incident=smoke.incident, local=True)
    return _checked(replace(smoke, sent=tuple(dict.fromkeys((*smoke.sent, sign)))), sign, "")


def _checked(smoke: Smoke, sign: str, trouble: str, *, is_held: bool = False) -> Smoke:
    held = (*(one for one in smoke.held if one != sign), *[sign] * is_held)
    return flagged(replace(smoke, held=held), sign, trouble and f"CHECK: {sign} {trouble}")


def going_to(center: Center, smoke: Smoke) -> list[Resource]:
    return [known for known in resources(center) if known.incident == smoke.incident]


def take_off(center: Center, smoke: Smoke, known: Resource, why: str) -> None:
    """It goes on to another open smoke that was waiting for it, if there is one."""
    set_status(center, known, Status.AVAILABLE, why)
    sign = known.call_sign
    if other := next((one for one in _waiting_for(center, sign) if one.id != smoke.id), None):
        note = f"{sign} is off {smoke.title}, and free for this one"
        publish(center, other, send(center, other, sign), note)


def _waiting_for(center: Center, sign: str) -> list[Smoke]:
    running = (one for one in center.all(Smoke) if one.committed and not one.ending)
    return [one for one in running if sign in one.resources and sign not in one.sent]


def offer_what_is_free(center: Center) -> None:
    """One that came free some other way may be needed elsewhere, so dispatch decides."""
    for known in resources(center) if center.all(Smoke) and center.touched(Resource) else ():
        before, sign = center.before(known), known.call_sign
        if known.status is Status.AVAILABLE and before and before.status is not known.status:
            for smoke in _waiting_for(center, sign):
                news = f"{sign} is available again, and {smoke.title} names it"
                center.tell_dispatch(say(news, f"To send it, run /smoke {smoke.id} add: {sign}"))


@rule(SendPermitted, Role.KNOWN)
def send_permitted(center: Center, command: SendPermitted) -> Content:
    smoke = find_smoke(center, command.smoke, open_only=False)
    if smoke.ending == FALSE_ALARM or command.call_sign not in smoke.resources:
        raise Refusal(f"{command.call_sign} is no longer wanted at {smoke.title}.")
    after = send(center, smoke, command.call_sign)
    return publish(center, smoke, after, f"{command.call_sign} has permission to go")


def follow_refusals(center: Center) -> None:
    for smoke in center.all(Smoke) if center.touched(Approval) else ():
        after = smoke
        for sign in (one for one in smoke.held if one not in smoke.sent):
            if (asked := asked_leave(center, sign, smoke.first_name)) and asked.approved is False:
                after = _checked(
                    after, sign, "was refused permission, and does NOT go", is_held=True
                )
                after = replace(after, sent=(*after.sent, sign))
        if after.flags != smoke.flags:
            publish(center, smoke, after)


def page_units(center: Center, smoke: Smoke, units: Iterable[str]) -> Smoke:
    """Page the duty officers of these units and of every listed resource, once each."""
    owners = [known.unit for sign in smoke.resources if (known := lookup(center, sign))]
    people, chases = list(smoke.people), dict(smoke.chases)
    for unit in dict.fromkeys((*units, *owners)):
        officer = on_duty(center, unit)
        if officer is None:
            smoke = flagged(smoke, f"unit {unit}", f"CHECK: nobody is on duty for {unit}")
        elif officer not in smoke.people or unit in units:
            people.append(officer)
            chases[unit] = (0, center.now + chase_after(center))
    deciding = tuple(officers(center, smoke.decider)) if smoke.decider else ()
    return replace(smoke, people=tuple(dict.fromkeys(people)), chases=chases, deciding=deciding)


def publish(center: Center, before: Smoke, smoke: Smoke, note: str = "") -> Content:
    """Edits do not notify, so what changed also goes in each page's thread."""
    center.put(smoke)
    was = {*script(before), *before.flags.values(), *radio_frequencies(before)}
    now = (*script(smoke), *smoke.flags.values(), *radio_frequencies(smoke))
    lines = [line for line in now if line not in was]
    gone = series(sign for sign in before.resources if sign not in smoke.resources)
    lines += [f"Not needed now: {gone}"] * bool(gone)
    lines += ["On or threatening State Responsibility Area"] * (smoke.sra and not before.sra)
    lines += [f"{center.actor_name}: {clip(note, 500)}"] * bool(note)
    if not lines:
        return say(f"{smoke.title}: nothing has changed.")
    center.log("smoke", f"Update to {smoke.title}: {'; '.join(lines)}", smoke=smoke.id)
    in_threads(center, before, say(f"UPDATE to {smoke.title}", *lines))
    return say(f"Sent the update to {smoke.title}.", *smoke.flags.values())


def in_threads(center: Center, smoke: Smoke, news: Content) -> None:
    for to in (*smoke.people, *smoke.channels, ""):
        urgency = Urgency.PAGE if to in smoke.people else Urgency.NOTICE
        if to != center.actor:
            thread = under(smoke.message_key(to))
            center.messages.append(Message(to or center.plan.channel, news, urgency, thread=thread))
