"""The verbs about airtankers and airspace."""

import re
from collections.abc import Callable

from dispatch.aircraft.advice import RADIUS, AskAdvice, DraftTfr
from dispatch.aircraft.bases import ShowBases
from dispatch.aircraft.fires import KEPT_FOR_FIRE, NoDivert
from dispatch.aircraft.tankers import Divert, SendTankers
from dispatch.kernel.command import Command
from dispatch.language.words import clip
from dispatch.ledger.several import all_of
from handlers.commands import things
from handlers.commands.grammar import verb
from handlers.commands.line import Instead, Line, present
from handlers.commands.names import (
    guard_name,
    require_marked_name,
    require_name,
    take_beside_name,
    take_name,
)
from handlers.commands.wants import is_mixed

_SORTIE = (*KEPT_FOR_FIRE, "aircraft", "request", "because")
_TANKER = (*_SORTIE, "attack", "base", "use")
_FIGURES = things.passing(
    re.compile(r"(?=.*[0-9]\.[0-9])[-+0-9.,°'′\" NSEW/;]+").fullmatch, 400, has_commas=True
)
"""Coordinates or corners, good or bad: the rule says what is wrong with them."""
_TFR = ("at", "near", "air", "elevation", "radius", "hours", "type")


def _place(line: Line) -> str:
    if "at" in line.wording.labels:
        return line.words_under("at")
    return line.value("at", _FIGURES, "at, @") or things.place(line, "at", "at, @")


def _sortie(line: Line) -> dict[str, str]:
    """All but the incident's name, which must have been set aside."""
    line.free_after("agency", things.AGENCY)
    entries = line.entries(name for name in _SORTIE if name != "at") | present(at=_place(line))
    unlabelled: dict[str, Callable[[], str | None]] = {
        "because": lambda: line.words_under("because", "because"),
        "number": lambda: line.value("number", things.INCIDENT_NUMBER, bare=True),
        "request": lambda: line.value("request", things.shaped(r"a-[0-9]+"), bare=True),
        "hazards": lambda: line.words_under("hazards", "hazards, hazard"),
        "near": lambda: line.words_under("near", "near", "at, from"),
        "agency": lambda: take_beside_name(line, things.AGENCY, "agency", "agency:"),
    }
    return (
        present(**{name: take() or "" for name, take in unlabelled.items() if name not in entries})
        | entries
    )


@verb(
    "tanker [[COUNT] [type N] for INCIDENT [at: PLACE] [near: TEXT] [agency: USFS] [attack: "
    "extended] "
    "[base: NAME] [number: …] [ground: …] [air: …] [reload: …] [aircraft: …] [hazards: "
    "…] [use: CALL_SIGN]]",
    "Dispatch airtankers. On its own, it shows each base's line.",
    topic="aircraft",
    example="tanker 2 for Cedar Creek at: 40 10.5, -122 50.2",
    options=_TANKER,
    free_text=_SORTIE,
    also="tankers, airtanker, airtankers, launch",
    section="airtankers",
    remarks=True,
    for_dispatch=True,
)
def tanker(line: Line) -> Command:
    if line.is_bare:
        return ShowBases()
    if is_mixed(line) and line.first_of("tanker, tankers, airtanker, airtankers") is not None:
        raise Instead("order")
    bases = things.one_of(
        lambda center: list(center.plan.airtankers.bases if center.plan.airtankers else ())
    )
    attack = things.shaped(r"(initial|extended)( attack)?", 2)
    entries = present(
        base=line.take(bases, "from, out of, base", label="base", bare=False) or "",
        attack=line.value("attack", attack, bare=True).partition(" ")[0].lower(),
    )
    marker = guard_name(line, "for, to, on")
    line.is_plain = marker is not None
    entries |= _sortie(line)
    with line.within(0, len(line.words) if marker is None else marker):
        named = line.find(things.CALL_SIGN)
        is_count = (
            named
            and line.words[named.start].key.isdecimal()
            and int(line.words[named.start].key) < 10
        )
        use = line.accept(things.CALL_SIGN, named, "use:") if named and not is_count else ""
        types = line.take(things.TYPES)
        line.has("air tankers, air tanker, airtankers, airtanker, tankers, tanker")
        count = line.take(things.COUNT) if marker is not None or line.at(things.COUNT, 0) else None
    count, types = count or line.take(things.TIMES), types or line.take(things.TYPES)
    use = use or line.value("use", things.CALL_SIGN, "use, using, with", bare=False)
    if count is not None and not 1 <= count < 20:
        raise line.refusal(f"There is no airtanker {count}, and one command sends up to 19.")
    return SendTankers(
        require_marked_name(line, marker),
        count or 1,
        types or (),
        entries=entries | present(use=use),
    )


@verb(
    "divert CALL_SIGN to INCIDENT [at: PLACE] [because: REASON]",
    "Divert an airtanker, under a new A number.",
    topic="aircraft",
    example="divert T-94 to Juniper Flat",
    options=_SORTIE,
    free_text=_SORTIE,
    follows="diverted, divert, diverting",
    section="airtankers",
    remarks=True,
    for_dispatch=True,
)
def divert(line: Line) -> Command:
    if origin := line.find(things.INCIDENT, "from, off", bare=False):
        line.use(origin.first, origin.end)
    marker = guard_name(line, "to, for")
    entries = _sortie(line)
    signs, incident = things.require_signs(line), require_marked_name(line, marker, "to")
    return all_of([Divert(one, incident, entries=entries) for one in signs])


@verb(
    "nodivert INCIDENT [off]",
    "Set, renew or lift a no-divert.",
    topic="aircraft",
    example="nodivert Cedar Creek",
    also="lift no divert, cancel no divert",
    follows="no divert, no-divert",
    section="airtankers",
    remarks=True,
    for_dispatch=True,
)
def no_divert(line: Line) -> Command:
    is_off = line.said_as.startswith(("lift", "cancel")) or line.has(
        "off, lifted, lift, cancel, cancelled", "off"
    )
    line.has("renew")
    guard_name(line, "for, on")
    return NoDivert(require_name(line, ""), not is_off)


@verb(
    "air [INCIDENT]",
    "Show the supervision called for, and start-up and cut-off.",
    topic="aircraft",
    example="air Cedar Creek",
    section="air_advice",
)
def air(line: Line) -> Command:
    if line.words and line.words[0].key == "attack":
        raise line.refusal(
            "That shows advice. To order one, run /dispatch order air attack for NAME."
        )
    guard_name(line, "for, on")
    return AskAdvice(clip(take_name(line), 100))


@verb(
    "tfr INCIDENT at: COORDINATES [radius: 5] [elevation: FEET] [air: FREQUENCY] [near: "
    "TEXT] [hours: …]",
    "Draft a flight restriction request.",
    topic="aircraft",
    example="tfr Cedar Creek at: 40 10.5, -122 50.2 radius: 5 elevation: 4200",
    options=_TFR,
    free_text=_TFR,
    section="air_advice",
    for_dispatch=True,
)
def tfr(line: Line) -> Command:
    radius, feet = (
        things.shaped(RADIUS, 3),
        things.shaped(r"[0-9][0-9,]* ?(ft|feet|['’])? ?(msl)?", 3),
    )
    entries = present(
        radius=line.value("radius", radius)
        or line.value("radius", things.shaped(r"[0-9.]+ ?(nm|mi|miles?)", 2), "", bare=True),
        elevation=line.value("elevation", feet, "elevation, elev")
        or line.value("elevation", things.shaped(r"[0-9,]+ ?(ft|feet)( msl)?", 3), "", bare=True),
    )
    line.has("radius")
    guard_name(line, "for, on, over")
    entries |= present(at=_place(line)) | line.entries(("near", "air", "hours", "type"))
    return DraftTfr(require_name(line, "")[:100], entries=entries)
