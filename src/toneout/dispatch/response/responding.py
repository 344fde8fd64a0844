"""Who goes to a smoke, who has answered, and how the report ends."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import timedelta

from toneout.dispatch.approvals import await_leave
from toneout.dispatch.center import Center
from toneout.dispatch.command import Command
from toneout.dispatch.duty import contact, is_dispatcher, officers, on_duty, require_role, units_of
from toneout.dispatch.messages import Content, Message, Urgency, say, under
from toneout.dispatch.plan.models import Status
from toneout.dispatch.questions import Question, Typed, asks
from toneout.dispatch.reaching import send_outside
from toneout.dispatch.refusal import Refusal
from toneout.dispatch.resources import Resource, lookup, needs_a_number, resources, set_status
from toneout.dispatch.response.cards import page_content, radio_frequencies, script
from toneout.dispatch.response.model import (
    FALSE_ALARM,
    AnswerSmoke,
    CloseSmoke,
    CommitResponse,
    SendPermitted,
    Smoke,
    SmokeReceipt,
    TellOutside,
    UpdateSmoke,
    find_smoke,
    zone_of,
)
from toneout.dispatch.routine.service import in_service
from toneout.dispatch.rulebook import Role, rule, timer
from toneout.dispatch.words import clip, series


def flagged(smoke: Smoke, about: str, text: str) -> Smoke:
    others = {name: flag for name, flag in smoke.flags.items() if name != about}
    return replace(smoke, flags=others | {about: text} if text else others)


def require_part(center: Center, smoke: Smoke) -> None:
    if center.actor not in smoke.people:
        require_role(center, Role.MEMBER)


def require_decider(center: Center, smoke: Smoke) -> None:
    """The zone's duty officer also decides if the center has closed since the report."""
    unit = smoke.decider or "".join(zone_of(center.plan, smoke).units[:1]) * (
        not in_service(center)
    )
    if not (is_dispatcher(center) or (unit and center.actor in officers(center, unit))):
        who = f"a dispatcher or {unit}'s duty officer" if unit else "a dispatcher"
        raise Refusal(f"Sorry, {who} decides the response in {smoke.zone}.", field="resources")


def set_resources(center: Center, smoke: Smoke, signs: Iterable[str]) -> Smoke:
    """Commit exactly these. One that cannot go is flagged, and holds nothing up."""
    listed = tuple(dict.fromkeys(signs))
    for known in _on(center, smoke):
        if known.call_sign not in listed:
            set_status(center, known, Status.AVAILABLE, f"taken off {smoke.incident}")
    for sign in smoke.resources:
        smoke = flagged(smoke, sign, "")
    if listed != smoke.resources:
        smoke = flagged(smoke, "short", "")
    smoke = replace(smoke, resources=listed, committed=True)
    for sign in listed:
        smoke = _send(center, smoke, sign)
    return smoke


def _send(center: Center, smoke: Smoke, sign: str) -> Smoke:
    known, trouble = lookup(center, sign), ""
    if known is None:
        trouble = "is not in the plan, and is sent as typed"
    elif known.incident == smoke.incident:
        pass
    elif known.status is not Status.AVAILABLE:
        trouble = f"is {known.summary}"
    elif needs_a_number(center, known):
        trouble = "needs an A number: use /dispatch tanker"
    elif await_leave(center, known, smoke.incident, SendPermitted(smoke.id, sign), smoke.zone):
        trouble = "must NOT go until it has permission to leave its zone"
    else:
        set_status(center, known, Status.ASSIGNED, incident=smoke.incident, local=True)
    return flagged(smoke, sign, trouble and f"CHECK: {sign} {trouble}")


def _on(center: Center, smoke: Smoke) -> list[Resource]:
    return [known for known in resources(center) if known.incident == smoke.incident]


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
            chases[unit] = (0, center.now + _chase_after(center))
    deciding = tuple(officers(center, smoke.decider)) if smoke.decider else ()
    return replace(smoke, people=tuple(dict.fromkeys(people)), chases=chases, deciding=deciding)


def publish(center: Center, before: Smoke, smoke: Smoke, note: str = "") -> Content:
    """Edits do not notify, so what changed also goes in each page's thread."""
    center.put(smoke)
    was = {*script(before), *before.flags.values(), *radio_frequencies(before)}
    now = (*script(smoke), *smoke.flags.values(), *radio_frequencies(smoke))
    lines = [line for line in now if line not in was]
    lines += ["On or threatening State Responsibility Area"] * (smoke.sra and not before.sra)
    lines += [f"{center.actor_name}: {clip(note, 500)}"] * bool(note)
    if not lines:
        return say(f"{smoke.title}: nothing has changed.")
    center.log("smoke", f"Update to {smoke.title}: {'; '.join(lines)}", smoke=smoke.id)
    _in_threads(center, before, say(f"UPDATE to {smoke.title}", *lines))
    return say(f"Sent the update to {smoke.title}.", *smoke.flags.values())


def _in_threads(center: Center, smoke: Smoke, news: Content) -> None:
    for to in (*smoke.people, *smoke.channels, ""):
        urgency = Urgency.PAGE if to in smoke.people else Urgency.NOTICE
        if to != center.actor:
            thread = under(smoke.message_key(to))
            center.messages.append(Message(to or center.plan.channel, news, urgency, thread=thread))


@rule(CommitResponse, Role.MEMBER)
def commit_response(center: Center, command: CommitResponse) -> Content:
    smoke = find_smoke(center, command.smoke)
    require_decider(center, smoke)
    if smoke.committed:
        raise Refusal(f"{smoke.title}'s response is already committed. Tap Update to change it.")
    return publish(center, smoke, set_resources(center, smoke, smoke.resources))


@rule(SendPermitted, Role.KNOWN)
def send_permitted(center: Center, command: SendPermitted) -> Content:
    smoke = find_smoke(center, command.smoke, open_only=False)
    if smoke.ending == FALSE_ALARM or command.call_sign not in smoke.resources:
        raise Refusal(f"{command.call_sign} is no longer wanted at {smoke.title}.")
    after = _send(center, smoke, command.call_sign)
    return publish(center, smoke, after, f"{command.call_sign} has permission to go")


@rule(AnswerSmoke, Role.KNOWN)
def answer_smoke(center: Center, command: AnswerSmoke) -> None:
    smoke = find_smoke(center, command.smoke)
    word, own = "Responding" if command.responding else "Copy", units_of(center, center.actor)
    center.log("smoke", f"{smoke.title}: {word}", unit=next(iter(own), None), smoke=smoke.id)
    for sign in smoke.resources if command.responding else ():
        if (known := lookup(center, sign)) and known.unit in own:
            smoke = _send(center, smoke, sign)
    chases = {unit: chase for unit, chase in smoke.chases.items() if unit not in own}
    center.put(
        replace(smoke, answers=smoke.answers | {center.actor: (word, center.now)}, chases=chases)
    )


@timer(Smoke)
def chase(center: Center, smoke: Smoke) -> None:
    for unit, (count, when) in smoke.chases.items():
        officer = on_duty(center, unit)
        if when > center.now:
            continue
        if count == 0 and officer:
            page = page_content(center.plan, smoke, officer)
            if officer in smoke.people:
                center.tell(
                    officer,
                    say(
                        f"No answer yet. {page.headline}",
                        *page.lines,
                        "Tap Responding or Copy above.",
                    ),
                )
            send_outside(center, officer, page, "reminder")
            center.log("smoke", f"{smoke.title}: chased {unit}", unit=unit, smoke=smoke.id)
            chases = smoke.chases | {unit: (1, center.now + _chase_after(center))}
            smoke = replace(
                smoke, chases=chases, people=tuple(dict.fromkeys((*smoke.people, officer)))
            )
        else:
            smoke = _to_backups(center, smoke, unit, "no answer")
    center.put(smoke)


@rule(SmokeReceipt, Role.BOT)
def smoke_receipt(center: Center, receipt: SmokeReceipt) -> None:
    if receipt.error:
        smoke = find_smoke(center, receipt.smoke, open_only=False)
        why = f"the page was not delivered ({receipt.error})"
        units = [unit for unit in smoke.chases if on_duty(center, unit) == receipt.person]
        for unit in units:
            smoke = center.put(_to_backups(center, smoke, unit, why))
        if not units:
            center.tell_dispatch(
                say(f"Phone {center.plan.contact(receipt.person)} about {smoke.title}: {why}")
            )


def _to_backups(center: Center, smoke: Smoke, unit: str, why: str) -> Smoke:
    backups = [one for one in officers(center, unit) if one not in smoke.people]
    paged = (
        f"Paged {series(map(center.plan.contact, backups))}." if backups else "It has no backup."
    )
    center.log("smoke", f"{smoke.title}: {unit}, {why}. {paged}", unit=unit, smoke=smoke.id)
    center.tell_dispatch(say(f"Phone {contact(center, unit)} about {smoke.title}: {why}", paged))
    for backup in backups:
        send_outside(center, backup, page_content(center.plan, smoke, backup), None)
    chases = {other: chase for other, chase in smoke.chases.items() if other != unit}
    return replace(smoke, people=(*smoke.people, *backups), chases=chases)


def _chase_after(center: Center) -> timedelta:
    return center.plan.response.chase_after if center.plan.response else timedelta(minutes=2)


@rule(TellOutside, Role.MEMBER)
def tell_outside(center: Center, command: TellOutside) -> None:
    smoke = find_smoke(center, command.smoke, open_only=False)
    if smoke.told.get(command.whom):
        raise Refusal(f"{command.whom} has already been told.")
    center.log("smoke", f"{smoke.title}: told {command.whom}", smoke=smoke.id)
    center.put(replace(smoke, told=smoke.told | {command.whom: (center.actor, center.now)}))


@rule(CloseSmoke, Role.MEMBER)
def close_smoke(center: Center, command: CloseSmoke) -> Content:
    smoke = find_smoke(center, command.smoke)
    require_decider(center, smoke)
    going, name = _on(center, smoke), clip(command.name, 100) or smoke.incident
    for known in going:
        if command.is_fire:
            center.put(replace(known, incident=name))
        else:
            set_status(center, known, Status.AVAILABLE, f"{smoke.incident} was a false alarm")
    ending = f"a fire{f', named {name}' * bool(command.name)}" if command.is_fire else FALSE_ALARM
    center.put(replace(smoke, ending=ending, closed_at=center.now, chases={}, incident=name))
    signs = series(known.call_sign for known in going)
    news = say(
        f"{smoke.title} is closed: {ending}",
        signs and f"{'Still assigned' if command.is_fire else 'Released'}: {signs}",
    )
    center.log("smoke", news.as_text(), smoke=smoke.id)
    _in_threads(center, smoke, news)
    return news


@asks
def _question(center: Center, typed: Typed) -> Iterator[Question]:
    for smoke in center.all(Smoke):
        key = smoke.message_key(center.actor)
        if smoke.ending or center.actor not in smoke.people:
            continue
        meaning: Command | None = None
        if typed.says("responding|en ?route|on (my|our) way"):
            meaning = AnswerSmoke(smoke.id, True)
        elif typed.acknowledges:
            meaning = None if center.actor in smoke.answers else AnswerSmoke(smoke.id, False)
        elif typed.thread_key == key and not typed.edited:
            meaning = UpdateSmoke(smoke.id, entries={"note": typed.text})
        if meaning or center.actor not in smoke.answers:
            yield Question(
                key, smoke.title, smoke.reported_at, meaning, "reply responding or copy."
            )
