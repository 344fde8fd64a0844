"""A district's answer: all, fewer or none, and then its people's names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from toneout.dispatch.center import Center
from toneout.dispatch.crews.allotment import Share, Source
from toneout.dispatch.crews.calling import readmit, reallot
from toneout.dispatch.crews.cards import names_button, person_line
from toneout.dispatch.crews.model import (
    CallStage,
    CommitCrew,
    CrewAnswer,
    CrewCall,
    GiveNames,
    Offer,
    OpenNamesForm,
    OpenOfferForm,
    Party,
    crew_plan,
    find_call,
)
from toneout.dispatch.crews.standard import missing, posts
from toneout.dispatch.duty import is_dispatcher, require_unit, units_of
from toneout.dispatch.forms import Entry, Field, Form
from toneout.dispatch.messages import Content, Tone, button, say
from toneout.dispatch.orders.replies import Meaning, read_reply
from toneout.dispatch.plan.crew import CrewDuty, CrewRules, Firefighter
from toneout.dispatch.questions import Question, Typed, asks
from toneout.dispatch.refusal import Refusal, choose, whole_number
from toneout.dispatch.rulebook import Role, rule
from toneout.dispatch.words import clip, counted, fold, series

CARD, TEST = "Qualification card", "Work capacity test"
_PERSON = re.compile(
    r"(?P<name>[^,\d]{2,40}), ?(?P<gender>[^,\d]{1,20}), ?(?P<seasons>[0-9]{1,2})(?: seasons?)?"
    r"(?P<quals>(?:[, ]+(?![0-9])[\w()-]{2,10})*)(?:[, ]+(?P<weight>[0-9]{2,3})(?: ?lbs?)?)?",
    re.IGNORECASE,
)


@rule(CrewAnswer, Role.MEMBER)
def crew_answer(center: Center, command: CrewAnswer) -> Content:
    call = find_call(center, command.order)
    source = call.source(command.unit)
    require_unit(center, source.unit)
    ask = call.last_ask(source.unit)
    if ask and command.ask not in (None, ask.serial):
        raise Refusal(
            f"That page has been replaced. {source.unit} is now asked for {ask.share}: "
            "answer the newer one."
        )
    if source.unit in call.unreached and command.yes:
        call = reallot(center, readmit(call, source.unit))
        center.log("crew", f"{source.unit} answered late", order=call.order, unit=source.unit)
        if source.given.covers(call.owed[source.unit]):
            return say(f"The call has gone past {source.unit}. You will be paged if seats open up.")
        return say(
            f"The call had gone past {source.unit}, but it is still needed: see the new page."
        )
    if ask and not ask.ending:
        return _settle(center, call, source, ask.share if command.yes else source.given, ask.share)
    if source.given and not command.yes:
        raise Refusal(
            f"{source.unit} has accepted {source.given}. To drop out, tap Change and offer 0 seats."
        )
    raise Refusal(
        f"{source.unit} has no open page on {call.title}. It has accepted {source.given}."
    )


@rule(OpenOfferForm, Role.MEMBER)
def open_offer_form(center: Center, command: OpenOfferForm) -> Form:
    call = find_call(center, command.order)
    unit = call.source(command.unit or command.entry("choice")).unit
    require_unit(center, unit)
    owed = call.owed[unit]
    duties = tuple(duty.spoken for duty in owed.duties)
    fields = (
        Field(
            "seats",
            "Seats",
            Entry.ONE_OF,
            tuple(map(str, range(owed.seats + 1))),
            str(owed.seats),
            required=True,
        ),
        Field("duties", "Can supply", Entry.ANY_OF, duties, "\n".join(duties)),
    )
    intro = f"{unit} is asked for {owed}. What you leave out goes down the list."
    return Form("Your share", "Send", Offer(call.order, unit, owed), fields, intro)


@rule(Offer, Role.MEMBER)
def make_offer(center: Center, form: Offer) -> Content:
    call = find_call(center, form.order)
    source = call.source(form.unit)
    require_unit(center, source.unit)
    owed = call.owed[source.unit]
    seen = owed if form.shown is None else form.shown
    seats = min(whole_number(form.entry("seats"), seen.seats, "seats"), owed.seats)
    # Offering none of the seats means dropping out, whatever is still ticked.
    chosen = (
        form.choices("duties")
        if "duties" in form.entries
        else [duty.spoken for duty in seen.duties]
    )
    duties = tuple(
        duty for duty in owed.duties if duty.spoken in chosen and (seats or not seen.seats)
    )
    return _settle(center, call, source, Share(seats, duties), seen)


def _settle(center: Center, call: CrewCall, source: Source, given: Share, asked: Share) -> Content:
    unit, was = source.unit, source.given
    refused = (*source.refused, *(duty for duty in asked.duties if duty not in given.duties))
    limit = given.seats if given.seats < asked.seats else source.limit
    is_out = not given and bool(asked.seats)
    call = call.with_source(
        replace(source, given=given, limit=limit, refused=tuple(CrewDuty) if is_out else refused)
    )
    text = f"{unit} accepted {given}" if given else f"{unit} {'dropped out' if was else 'declined'}"
    if (ask := call.last_ask(unit)) and not ask.ending:
        call = call.with_ask(replace(ask, ending="answered", remind_at=None))
    party = call.parties.get(unit)
    if party and (len(party.people) != given.heads or _unfilled(party.people, given, call.rules)):
        call = replace(
            call, parties={other: one for other, one in call.parties.items() if other != unit}
        )
    center.log("crew", text, order=call.order, unit=unit)
    if not given.covers(was):
        center.tell_dispatch(
            say(
                f"Crew call #{call.order}: {text}",
                f"It had accepted {was}. The rest is open again.",
            )
        )
    call = _announce_if_whole(center, reallot(center, call))
    needs_names = given.heads and unit not in call.parties
    return say(
        f"{text}.",
        buttons=[names_button(call, unit)] * bool(needs_names and is_dispatcher(center)),
        aside="Next, tap Names." * bool(needs_names),
    )


def _announce_if_whole(center: Center, call: CrewCall) -> CrewCall:
    before = center.before(call)
    if call.stage is CallStage.CALLING and not missing(call) and before and missing(before):
        commit = [button("Commit", CommitCrew(call.order), Tone.GO)]
        center.tell_dispatch(
            say(
                f"The crew for {call.title} now meets the Type {call.type} standard", buttons=commit
            )
        )
    return call


@rule(OpenNamesForm, Role.MEMBER)
def open_names_form(center: Center, command: OpenNamesForm) -> Form:
    call = find_call(center, command.order)
    source = _sending(center, call, command.unit)
    planned, party = crew_plan(center).unit(source.unit), call.parties.get(source.unit)
    saved = tuple(one.name for one in planned.people)
    current = [one for one in planned.people if not _lapse(one, center.plan.day(center.now))]
    people = party.people if party else _suggest(current, source.given, call.rules)
    others = "; ".join(map(person_line, (one for one in people if one.name not in saved)))
    hint = (
        "One a line: name, gender, seasons, qualifications, weight. Ana Roe, F, 3, FFT1 FAL2, 210"
    )
    fields = (
        Field("saved", "People", Entry.ANY_OF, saved, "\n".join(one.name for one in people)),
        Field(
            "others", "Others" if saved else "People", Entry.PARAGRAPH, initial=others, hint=hint
        ),
        Field(
            "current",
            "Current for those typed",
            Entry.ANY_OF,
            (CARD, TEST),
            f"{CARD}\n{TEST}" * bool(others),
        ),
        Field("vehicle", "Vehicle number", initial=party.vehicle if party else planned.vehicle),
        Field(
            "radios",
            "Radios",
            initial=str(party.radios if party else source.given.radios),
            required=True,
        ),
    )
    intro = f"Name {counted(source.given.heads, 'person')} for {source.given}.".replace(
        "persons", "people"
    )
    return Form(f"{source.unit} names", "Send", GiveNames(call.order, source.unit), fields, intro)


@rule(GiveNames, Role.MEMBER)
def give_names(center: Center, form: GiveNames) -> Content:
    call = find_call(center, form.order)
    source = _sending(center, call, form.unit)
    saved = {one.name: one for one in crew_plan(center).unit(source.unit).people}
    typed = [_read_person(line) for line in form.entry("others").split(";") if line.strip()]
    people = [
        saved[choose("saved person", name, saved, field="saved")] for name in form.choices("saved")
    ]
    where = "saved" if saved else "others"
    for one in saved.values():
        is_going = one in people or any(fold(one.name) == fold(other.name) for other in typed)
        if is_going and (lapse := _lapse(one, center.plan.day(center.now))):
            raise Refusal(
                f"{one.name} cannot go: {lapse}. Name someone else, or have the plan updated.",
                field=where,
            )
    if typed and (
        unconfirmed := [one.lower() for one in (CARD, TEST) if one not in form.choices("current")]
    ):
        raise Refusal(
            f"Nobody can go without a current {series(unconfirmed)}. Tick it if they have one.",
            field="current",
        )
    people += typed
    if len({fold(one.name) for one in people}) != len(people) or len(people) != source.given.heads:
        raise Refusal(
            f"Name {source.given.heads} different people, for {source.given}. To send fewer, "
            "tap Change.",
            field=where,
        )
    if unfilled := _unfilled(people, source.given, call.rules):
        needs = series(
            f"{duty.spoken} ({series(call.rules.qualifications[duty], 'or')})" for duty in unfilled
        )
        raise Refusal(
            f"Nobody named can be {needs}. Name someone who can, or tap Change to pass it down.",
            field=where,
        )
    party = Party(
        tuple(people),
        clip(form.entry("vehicle"), 60),
        whole_number(form.entry("radios"), 30, "radios"),
    )
    center.log(
        "crew",
        f"{source.unit} gave {counted(len(people), 'name')}",
        order=call.order,
        unit=source.unit,
    )
    _announce_if_whole(
        center, center.put(replace(call, parties=call.parties | {source.unit: party}))
    )
    return say(f"Dispatch has {source.unit}'s names.")


def _sending(center: Center, call: CrewCall, unit: str) -> Source:
    source = call.source(unit)
    require_unit(center, source.unit)
    if not source.given.heads:
        raise Refusal(
            f"{source.unit} has accepted no seats on {call.title}. Answer its page first."
        )
    return source


def _unfilled(people: Sequence[Firefighter], share: Share, rules: CrewRules) -> list[CrewDuty]:
    return [
        duty
        for duty, who in posts(people, share, rules).items()
        if duty in share.duties and not who
    ]


def _suggest(people: list[Firefighter], share: Share, rules: CrewRules) -> tuple[Firefighter, ...]:
    """The plan's order, after one person for each post that is owed."""
    needed = [
        who[0] for duty, who in posts(people, share, rules).items() if who and duty in share.duties
    ]
    return tuple(dict.fromkeys((*needed, *people)))[: share.heads]


def _lapse(person: Firefighter, today: date) -> str:
    for what, until in ((CARD, person.card_until), (TEST, person.wct_until)):
        if until is None or until < today:
            return f"their {what.lower()} {f'ran out on {until}' if until else 'is not on record'}"
    return ""


def _read_person(line: str) -> Firefighter:
    found = _PERSON.fullmatch(line.strip()[:200])
    if not found or not fold(found["name"]) or ":" in found["name"]:
        remedy = (
            "Write name, gender, seasons, then any qualifications and weight: Ana Roe, F, 3, "
            "FFT1, 210"
        )
        raise Refusal(f"“{clip(line.strip(), 60)}” is not clear. {remedy}", field="others")
    return Firefighter(
        name=found["name"],
        gender=found["gender"],
        seasons=int(found["seasons"]),
        qualifications=tuple(one for one in re.split("[, ]+", found["quals"].upper()) if fold(one)),
        weight=int(found["weight"] or 0),
    )


@asks
def _question(center: Center, typed: Typed) -> Iterator[Question]:
    reading = read_reply("" if typed.edited else typed.text)
    for call in center.all(CrewCall):
        for unit in units_of(center, center.actor) if call.stage is not CallStage.ENDED else ():
            if ask := next(
                (
                    one
                    for one in reversed(call.asks)
                    if one.unit == unit and one.asked_at <= typed.at
                ),
                None,
            ):
                is_plain = (
                    reading.meaning is not Meaning.UNCLEAR
                    and reading.order in (None, call.order)
                    and not reading.call_sign
                )
                is_wanted = ask.ending != "answered" and center.now - ask.answer_by < timedelta(
                    minutes=30
                )
                meaning = CrewAnswer(
                    call.order, unit, reading.meaning is Meaning.ACCEPT, ask.serial
                )
                key, hint = call.page_key(ask, center.actor), "reply yes or no, or use the buttons."
                title = (
                    f"{'Yes' if meaning.yes else 'No'} to crew call #{call.order}"
                    if is_plain
                    else f"Crew call #{call.order}"
                )
                yield Question(
                    key,
                    title,
                    ask.asked_at,
                    meaning if is_plain and is_wanted else None,
                    hint,
                    confidant=call.owner,
                )
