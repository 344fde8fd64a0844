"""A smoke report's pages, and its card in the dispatch channel."""

from collections.abc import Iterator

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Button, Content, Message, Note, Tone, Urgency, button, say
from dispatch.kernel.rulebook import cards
from dispatch.language.words import series
from dispatch.plan.models import CenterPlan
from dispatch.smoke.model import (
    FALSE_ALARM,
    AnswerSmoke,
    CloseSmoke,
    CommitResponse,
    OpenSmokeForm,
    Smoke,
    SmokeReceipt,
    TellOutside,
    zone_of,
)

_RADIO = {"command": "Command", "tactical": "Tactical", "air": "Air-to-ground"}
_DECIDES = {
    "dispatch": "Dispatch decides the response",
    "duty_officer": "{}'s duty officer decides the response",
    "together": "{}'s duty officer decides the response with dispatch",
}


def script(smoke: Smoke) -> tuple[str, ...]:
    """The paging script, word for word."""
    signs = (", " if any(" " in sign for sign in smoke.resources) else " ").join(smoke.resources)
    state = " (recommended)" * bool(signs and not smoke.committed)
    return (
        f"SMOKE REPORT: Response Zone: {smoke.zone}",
        f"Location: {smoke.location or 'to follow'}",
        f"Legal: {smoke.legal or 'to follow'}",
        f"IA Resources: {signs or 'to follow'}{state}",
    )


def radio_frequencies(smoke: Smoke) -> list[str]:
    return [
        f"{label}: {smoke.frequencies.get(name) or 'to be assigned'}"
        for name, label in _RADIO.items()
    ]


def page_content(plan: CenterPlan, smoke: Smoke, to: str) -> Content:
    decides = to in smoke.deciding and not smoke.ending
    answer = smoke.answers.get(to)
    buttons = [button("Responding", AnswerSmoke(smoke.id, True), Tone.GO)] * (
        not answer or answer[0] == "Copy"
    )
    buttons += [button("Copy", AnswerSmoke(smoke.id, False))] * (not answer)
    return say(
        *script(smoke),
        f"Note: {smoke.note}" * bool(smoke.note),
        *smoke.flags.values(),
        "You decide the response." * (decides and not smoke.committed),
        f"You answered {answer[0]} at {plan.time(answer[1])}" if answer else "",
        f"Closed: {smoke.ending}" * bool(smoke.ending),
        buttons=() if smoke.ending else [*buttons, *(_decisions(smoke) if decides else ())],
        link=_map(smoke),
        aside=f"Smoke {smoke.id}, from {plan.code} at {plan.time(smoke.reported_at)}",
    )


@cards(Smoke)
def smoke_cards(plan: CenterPlan, smoke: Smoke) -> Iterator[Message]:
    for to in (*smoke.people, *smoke.channels):
        receipt = SmokeReceipt(smoke.id, to) if to in smoke.people else None
        stale = smoke.ending == FALSE_ALARM
        yield Message(
            to, page_content(plan, smoke, to), Urgency.PAGE, smoke.message_key(to), stale, receipt
        )
    yield Message(plan.channel, _card(plan, smoke), key=smoke.message_key())


def notes(center: Center) -> Iterator[Note]:
    for smoke in center.all(Smoke):
        if not smoke.ending:
            yield Note(
                f"{smoke.title} since {center.plan.time(smoke.reported_at)}", is_warning=True
            )


def _card(plan: CenterPlan, smoke: Smoke) -> Content:
    zone, is_open = zone_of(plan, smoke), not smoke.ending
    role = "duty_officer" if zone.decides == "dispatch" else zone.decides
    answers = (
        f"• {plan.name_of(who)}: {word}, {plan.time(at)}"
        for who, (word, at) in smoke.answers.items()
    )
    silent = "; ".join(plan.contact(one) for one in smoke.people if one not in smoke.answers)
    checklist = (
        f"☑ {whom}: told by {plan.name_of(told[0])}, {plan.time(told[1])}"
        if told
        else f"☐ Tell {whom}"
        for whom, told in smoke.told.items()
    )
    untold = [
        button(f"Told {whom}", TellOutside(smoke.id, whom))
        for whom, told in smoke.told.items()
        if not told
    ]
    return say(
        *script(smoke),
        f"Closed: {smoke.ending}" * (not is_open),
        f"Note: {smoke.note}" * bool(smoke.note),
        *dict.fromkeys((*smoke.flags.values(), *smoke.advice)),
        "State Responsibility Area: the state's resources add to these, and replace none."
        * smoke.sra,
        f"{_DECIDES[role if smoke.decider else 'dispatch'].format(smoke.decider)}. "
        f"{zone.boundary}".strip()
        * is_open,
        _radio(smoke) * is_open,
        *checklist,
        *answers,
        f"No answer yet: {silent}" * bool(silent and is_open),
        buttons=[*(_decisions(smoke) if is_open else ()), *untold],
        link=_map(smoke),
        aside=f"Smoke {smoke.id}, taken by {plan.name_of(smoke.reported_by)}, "
        f"{plan.day_and_time(smoke.reported_at)}",
    )


def _radio(smoke: Smoke) -> str:
    if smoke.resources and set(smoke.resources) <= set(smoke.held):
        return "Radio: nobody to call until there is permission."
    where = ", ".join(filter(None, (smoke.location, smoke.zone, smoke.legal)))
    who = (
        series((sign for sign in smoke.resources if sign not in smoke.held), most=60) or "All units"
    )
    return (
        f"Radio: sound the two-tone alert. “{who}: respond to a smoke report, {where}. "
        f"{'. '.join(radio_frequencies(smoke))}.”"
    )


def _decisions(smoke: Smoke) -> list[Button]:
    commit = [button("Commit", CommitResponse(smoke.id), Tone.GO)] * bool(
        smoke.resources and not smoke.committed
    )
    return [
        *commit,
        button("Change…" if commit else "Update…", OpenSmokeForm(smoke.id)),
        button("Fire", CloseSmoke(smoke.id, True)),
        button("False alarm", CloseSmoke(smoke.id, False), Tone.STOP),
    ]


def _map(smoke: Smoke) -> str:
    return smoke.place.point.map if smoke.place and smoke.place.point else ""
