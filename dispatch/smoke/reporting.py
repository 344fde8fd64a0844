"""Taking a smoke report and its updates. Only an unknown zone can hold a page back."""

from dataclasses import replace
from datetime import timedelta

from dispatch.kernel.center import Center
from dispatch.kernel.command import Submission
from dispatch.kernel.forms import Entry, Field, Form
from dispatch.kernel.messages import Content, say
from dispatch.kernel.rulebook import Role, rule
from dispatch.kernel.serials import next_serial
from dispatch.language.call_signs import split_call_signs
from dispatch.language.places import Place, read_place
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip, fold, series
from dispatch.ledger.duty import is_dispatcher
from dispatch.ledger.incidents import begin_incident
from dispatch.ledger.resources import lookup
from dispatch.ledger.standing import in_service
from dispatch.paging.alerts import alert
from dispatch.paging.questions import PROGRESS, Typed
from dispatch.plan.response import ZonePlan
from dispatch.smoke.cards import offer_buttons, script
from dispatch.smoke.level import current_level, level_line
from dispatch.smoke.model import (
    OpenSmokeForm,
    ReportSmoke,
    Smoke,
    UpdateSmoke,
    find_smoke,
    flagged,
    incident_of,
    zone_of,
)
from dispatch.smoke.publishing import paged, publish
from dispatch.smoke.responding import answered, is_decider, own_among, require_decider, require_part
from dispatch.smoke.run_cards import find_zone
from dispatch.smoke.sending import commit, hold_for, recommended, send, with_added, with_only

LONGEST = {"location": 200, "legal": 200, "note": 500, "command": 60, "tactical": 60, "air": 60}
FREQUENCIES = {"command": "command", "tactical": "tactical", "air": "air_to_ground"}
MOST_RESOURCES = 60
SAME_KM, SAME_SPAN = 3.0, timedelta(minutes=30)


@rule(OpenSmokeForm, Role.MEMBER)
def open_smoke_form(center: Center, command: OpenSmokeForm) -> Form:
    zones = tuple(center.plan.section(center.plan.response, "response").zones)
    smoke = (
        Smoke(0, "", "", center.now, "")
        if command.smoke is None
        else find_smoke(center, command.smoke)
    )
    signs = ", ".join(smoke.resources)
    fields = (
        Field("location", "Location", initial=smoke.location),
        Field("legal", "Legal, or lat and long", initial=smoke.legal),
        Field(
            "resources",
            "IA resources",
            initial=signs,
            hint="Leave empty for the run card's." * (not smoke.id),
        ),
        Field(
            "sra",
            "On or threatening SRA",
            Entry.ONE_OF,
            ("No", "Yes"),
            "Yes" if smoke.sra else "No",
        ),
        Field("note", "Note"),
    )
    if not smoke.id:
        zone = Field(
            "zone",
            "Response zone",
            Entry.ONE_OF,
            zones,
            zones[0] * (len(zones) == 1),
            required=True,
        )
        return Form("Smoke report", "Page now", ReportSmoke(), (zone, *fields))
    radio = (
        Field(name, f"{name.title()} frequency", initial=smoke.frequencies.get(name, ""))
        for name in FREQUENCIES
    )
    return Form(
        "Update the report", "Send", UpdateSmoke(smoke.id, signs), (*fields, *radio), smoke.title
    )


@rule(ReportSmoke, Role.MEMBER)
def report_smoke(center: Center, form: ReportSmoke) -> Content:
    name = find_zone(center.plan, form.entry("zone"))
    response = center.plan.section(center.plan.response, "response")
    zone, number = response.zones[name], next_serial(center, "smoke")
    hands_over = zone.decides != "dispatch" or not in_service(center)
    smoke = Smoke(
        number,
        name,
        center.actor,
        center.now,
        incident="",
        frequencies={
            short: getattr(zone.frequencies, long) or getattr(response.frequencies, long)
            for short, long in FREQUENCIES.items()
        },
        decider="".join(zone.units[:1]) * hands_over,
        others=tuple(person.id for person in zone.people),
        channels=zone.channels,
        told=dict.fromkeys(zone.notify),
    )
    incident = begin_incident(center, smoke.first_name, smoke=number)
    smoke = replace(smoke, incident=incident.name, incident_id=incident.id)
    if zone.card:
        smoke = replace(smoke, level=current_level(center), level_line=level_line(center))
    smoke = _with_details(center, smoke, form)
    if form.entry("resources"):
        smoke = _as_named(center, with_added(smoke, _signs(center, form.entry("resources"))))
    else:
        smoke = recommended(center, smoke)
    smoke = paged(center, smoke, zone.units)
    center.log(
        "smoke", "; ".join((smoke.title, *script(smoke), *smoke.flags.values())), smoke=number
    )
    offers = offer_buttons(smoke) if is_dispatcher(center) else ()
    if not smoke.people:
        headline = f"Recorded {smoke.title}, but nobody could be paged. Use the radio or the phone."
        if not smoke.units:  # Or each unit's own page has raised the alert.
            alert(
                center,
                say(f"Nobody could be paged for {smoke.title}", *script(smoke)),
                center.actor,
            )
        return say(headline, *smoke.flags.values(), buttons=offers)
    if in_service(center) and not is_dispatcher(center):
        alert(center, say(f"{center.actor_name} has reported {smoke.title}", "Its card is above."))
    return say(f"Paged {smoke.title}.", *smoke.flags.values(), buttons=offers)


def _as_named(center: Center, smoke: Smoke) -> Smoke:
    """An officer who does not decide here can send only their own. The rest are held."""
    own = own_among(center, smoke.resources)
    if is_decider(center, smoke) or set(own) == set(smoke.resources):
        return commit(center, smoke)
    for sign in smoke.resources:
        hold_for(center, smoke, sign)
    for sign in own:
        smoke = send(center, smoke, sign)
    return smoke


@rule(UpdateSmoke, Role.KNOWN)
def update_smoke(center: Center, form: UpdateSmoke) -> Content:
    before = find_smoke(center, form.smoke)
    require_part(center, before)
    changes_resources = form.entry("resources") not in ("", form.shown) or form.entry("add")
    if changes_resources:
        require_decider(center, before)
    smoke = _with_details(center, before, form)
    if changes_resources:
        is_relisted = form.entry("resources") not in ("", form.shown)
        listed = _signs(center, form.entry("resources")) if is_relisted else smoke.resources
        added = _signs(center, form.entry("add"))
        smoke = commit(center, with_added(with_only(center, smoke, [*listed, *added]), added))
    if center.actor in smoke.people and center.actor not in smoke.answers:
        smoke = answered(center, smoke, "Copy")
    note = clip(form.entry("note"), LONGEST["note"])
    if (
        note not in ("", before.note)
        and not is_dispatcher(center)
        and not Typed(note, center.now).says(PROGRESS)
    ):
        alert(
            center,
            say(f"{center.actor_name}, on {smoke.title}: “{note}”"),
            smoke.reported_by * center.plan.is_dispatcher(smoke.reported_by),
        )
    return publish(center, before, smoke, note * (note != before.note))


def _with_details(center: Center, smoke: Smoke, form: Submission) -> Smoke:
    given = {
        name: clip(form.entry(name), most) for name, most in LONGEST.items() if form.entry(name)
    }
    zone = zone_of(center.plan, smoke)
    smoke = replace(
        smoke,
        location=given.get("location", smoke.location),
        note=given.get("note", smoke.note),
        frequencies=smoke.frequencies
        | {name: given[name] for name in FREQUENCIES if name in given},
    )
    if given.get("legal", smoke.legal) != smoke.legal:
        smoke = _placed(smoke, given["legal"], zone)
    says_sra = form.entry("sra") and fold(form.entry("sra")) not in ("no", "n", "false")
    if (zone.sra or says_sra) and center.plan.response:
        state = center.plan.response.state_center
        smoke = replace(smoke, sra=True, told={state: None} | smoke.told)
    place = smoke.legal or smoke.location
    center.put(replace(incident_of(center, smoke), zone=smoke.zone, place=place))
    twins = [other for other in center.all(Smoke) if other.id < smoke.id and _is_same(smoke, other)]
    same = series(("the fire " * other.is_fire + other.title for other in twins), "or", 3)
    smoke = replace(smoke, twins=tuple(other.id for other in twins))
    return flagged(smoke, "duplicate", same and f"May be the same smoke as {same}")


def _placed(smoke: Smoke, typed: str, zone: ZonePlan) -> Smoke:
    try:
        place = read_place(typed)
    except Refusal as refusal:
        cause = refusal.text.partition(". ")[0]
        return flagged(
            replace(smoke, legal=typed, place=None),
            "legal",
            f"CHECK the legal, sent as typed: {cause}",
        )
    outside = f"CHECK the legal: it is outside {smoke.zone}'s bounds" * zone.bounds.excludes(place)
    return flagged(replace(smoke, legal=str(place), place=place), "legal", outside)


def _is_same(smoke: Smoke, other: Smoke) -> bool:
    if other.closed_at:
        return False
    if smoke.location and fold(smoke.location) == fold(other.location):
        return True
    ours, theirs = smoke.place or Place(), other.place or Place()
    if ours.point and theirs.point:
        return ours.point.km_to(theirs.point) <= SAME_KM
    if ours.legals and theirs.legals:
        return any(
            (one.township, one.range) == (two.township, two.range)
            and (not one.sections or not two.sections or set(one.sections) & set(two.sections))
            for one in ours.legals
            for two in theirs.legals
        )
    return smoke.zone == other.zone and smoke.reported_at - other.reported_at <= SAME_SPAN


def _signs(center: Center, text: str) -> list[str]:
    typed = split_call_signs(text, lambda sign: lookup(center, sign) is not None)[:MOST_RESOURCES]
    return [
        known.call_sign if (known := lookup(center, sign)) else clip(sign, 40) for sign in typed
    ]
