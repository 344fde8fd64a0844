"""Who has answered a smoke report, and who decides its response."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule, timer
from dispatch.language.refusal import Refusal
from dispatch.language.words import series
from dispatch.ledger.duty import contact, is_dispatcher, officers, on_duty, require_role, units_of
from dispatch.ledger.resources import lookup
from dispatch.ledger.standing import in_service
from dispatch.paging.questions import Question, Typed
from dispatch.paging.reaching import send_outside
from dispatch.smoke.cards import page_content
from dispatch.smoke.checking import checked
from dispatch.smoke.model import (
    KEPT,
    AnswerSmoke,
    CommitResponse,
    Smoke,
    SmokeReceipt,
    TellOutside,
    UpdateSmoke,
    chase_after,
    find_smoke,
    zone_of,
)
from dispatch.smoke.publishing import publish
from dispatch.smoke.sending import commit, send


def require_part(center: Center, smoke: Smoke) -> None:
    if center.actor not in smoke.people:
        require_role(center, Role.MEMBER)


def deciding_unit(center: Center, smoke: Smoke) -> str:
    """The zone's duty officer also decides if the center has closed since the report."""
    return smoke.decider or "".join(zone_of(center.plan, smoke).units[:1]) * (
        not in_service(center)
    )


def is_decider(center: Center, smoke: Smoke) -> bool:
    unit = deciding_unit(center, smoke)
    return is_dispatcher(center) or bool(unit and center.actor in officers(center, unit))


def require_decider(center: Center, smoke: Smoke) -> None:
    if not is_decider(center, smoke):
        unit = deciding_unit(center, smoke)
        who = f"a dispatcher or {unit}'s duty officer" if unit else "a dispatcher"
        raise Refusal(f"Sorry, {who} decides the response in {smoke.zone}.", field="resources")


@rule(CommitResponse, Role.MEMBER)
def commit_response(center: Center, command: CommitResponse) -> Content:
    smoke = find_smoke(center, command.smoke)
    require_decider(center, smoke)
    if smoke.committed:
        raise Refusal(f"{smoke.title}'s response is already committed. Tap Update to change it.")
    return publish(center, smoke, commit(center, smoke))


@rule(AnswerSmoke, Role.KNOWN)
def answer_smoke(center: Center, command: AnswerSmoke) -> Content | None:
    smoke = find_smoke(center, command.smoke)
    require_part(center, smoke)
    own = own_among(center, smoke.resources) if command.responding else []
    for sign in own:
        smoke = send(center, smoke, sign)
    smoke = center.put(
        checked(center, answered(center, smoke, "Responding" if command.responding else "Copy"))
    )
    staying = [smoke.flags[sign] for sign in own if sign in smoke.flags]
    return say(f"Logged: responding to {smoke.title}", *staying) if staying else None


def own_among(center: Center, signs: Iterable[str]) -> list[str]:
    units = units_of(center, center.actor)
    return [sign for sign in signs if (known := lookup(center, sign)) and known.unit in units]


def answered(center: Center, smoke: Smoke, word: str) -> Smoke:
    own = units_of(center, center.actor)
    center.log("smoke", f"{smoke.title}: {word}", unit=next(iter(own), None), smoke=smoke.id)
    chases = {unit: chase for unit, chase in smoke.chases.items() if unit not in own}
    return replace(smoke, answers=smoke.answers | {center.actor: (word, center.now)}, chases=chases)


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
            chases = smoke.chases | {unit: (1, center.now + chase_after(center))}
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


@rule(TellOutside, Role.MEMBER)
def tell_outside(center: Center, command: TellOutside) -> None:
    smoke = find_smoke(center, command.smoke, open_only=False)
    if smoke.told.get(command.whom):
        raise Refusal(f"{command.whom} has already been told.")
    center.log("smoke", f"{smoke.title}: told {command.whom}", smoke=smoke.id)
    center.put(replace(smoke, told=smoke.told | {command.whom: (center.actor, center.now)}))


def questions(center: Center, typed: Typed) -> Iterator[Question]:
    for smoke in center.all(Smoke):
        key = smoke.message_key(center.actor)
        is_stale = smoke.is_fire and typed.at - smoke.reported_at > KEPT and typed.thread_key != key
        if smoke.closed_at or is_stale or center.actor not in smoke.people:
            continue
        meaning: Command | None = None
        which = rf"(,? (to |on )?(smoke )?#?{smoke.id})?"
        if typed.says(f"(responding|en ?route|on (my|our) way){which}"):
            meaning = AnswerSmoke(smoke.id, True)
        elif typed.acknowledges or typed.says(f"copy{which}"):
            meaning = None if center.actor in smoke.answers else AnswerSmoke(smoke.id, False)
        elif typed.thread_key == key and not typed.edited:
            meaning = UpdateSmoke(smoke.id, entries={"note": typed.text})
        if meaning or center.actor not in smoke.answers:
            yield Question(
                key, smoke.title, smoke.reported_at, meaning, "reply responding or copy."
            )
