"""The words of /smoke. A new report is never refused, so what is not understood is its location."""

import re

from dispatch.kernel.command import Command
from dispatch.language.words import fold
from dispatch.ledger.availability import Release
from dispatch.ledger.incident_changes import ShowIncidents
from dispatch.ledger.incidents import IncidentState
from dispatch.ledger.several import all_of
from dispatch.smoke.model import (
    CloseSmoke,
    CommitResponse,
    OpenSmokeForm,
    PickZone,
    ReopenSmoke,
    ReportSmoke,
    Smoke,
    UpdateSmoke,
)
from dispatch.smoke.run_cards import zones_called
from dispatch.views.logbook import AddNote
from handlers.commands import things
from handlers.commands.line import Line, present
from handlers.commands.names import LANDFORMS, NEGATIONS, guard_name, take_name
from handlers.commands.scanning import Thing
from handlers.commands.wording import split

_TEXTS = ("location", "legal", "resources", "add", "note", "command", "tactical", "air")
DETAILS = ("zone", *_TEXTS, "sra", "lat", "long")
_ENDINGS = {
    IncidentState.FALSE_ALARM: "false alarm, false, fa, no fire, not a fire, unfounded",
    IncidentState.UNABLE_TO_LOCATE: "unable to locate, utl, nothing found, not found",
    IncidentState.OUT: "fire is out, fire out, called out, out",
    IncidentState.DUPLICATE: "duplicate of, duplicate, dup of, dupe of, dup, dupe, same as",
}
_FIRE = "confirmed fire, confirmed as a fire, confirmed, fire"
_STEPS = ", ".join(
    (*_ENDINGS.values(), _FIRE, "reopen, commit, add, send, remove, release, cancel, close, update")
)
_SIZE_UP = re.compile(
    r"[\d.~/]+(ac\w*)?|acres?|a|an|about|approx\w*|quarter|half|tenth|spot|single|snag|creeping"
    r"|smoldering|running|torching|spotting|crowning|burning|spreading|contained|controlled|growing"
    r"|confirmed|is|in|on|at|near|small|large|slow|moderate|rapid|size|no|not|need\w*|with"
)
_UNSURE = NEGATIONS | {"unconfirmed", "possible"}
_DISTANCE = re.compile(r"mi|miles?|km|yards?|ft|feet|acres?|smokes?|columns?|[nsew]")
_NUMBER = Thing(
    lambda _, text: list(map(int, re.findall(r"(?i)^(?:smoke ?)?#? ?([0-9]{1,9}):?$", text))), 3
)
_ZONE = Thing(lambda center, text: zones_called(center.plan, text, loosely=False), 6)


def read_smoke(line: Line) -> Command:
    line.center.plan.section(line.center.plan.response, "response")
    if line.is_bare:
        return OpenSmokeForm()
    if not line.wording.labels and fold(line.text) in ("list", "open", "status", "show", "all"):
        line.rest()
        return line.read_as("incidents", "", ShowIncidents())
    if fold(line.text) == "help":
        line.rest()
        return OpenSmokeForm()
    number = _number(line)
    return _report(line) if number is None else _update(line, number)


def _number(line: Line) -> int | None:
    """Of the report that the words are about, if they are not a new one."""
    center, hit = line.center, line.at(_NUMBER, 0)
    opened = [one for one in center.all(Smoke) if not one.closed_at]
    if hit and (line.names_any(things.PLACE, at=hit.end) or not line.names_any(things.PLACE, at=0)):
        after = line.words[hit.end].key if line.is_free(hit.end) else ""
        is_step = any(start <= hit.end + 2 for start, _ in line.marks(_STEPS))
        if (
            not after
            or is_step
            or (center.get(Smoke, str(hit.values[0])) and not _DISTANCE.fullmatch(after))
        ):
            return line.accept(_NUMBER, hit)
    step = next(line.marks(_STEPS), None)
    is_alone = (
        step is not None
        and step[0] == 0
        and not (
            line.is_free(step[1])
            and line.words[0].key in ("fire", "out", "send", "close", "confirmed")
        )
    )
    if (
        step
        and is_alone
        and "zone" not in line.wording.labels
        and line.typed(*step).lower() != "fire"
    ):
        if not opened:
            raise line.refusal("No smoke report is open.")
        number = line.either([one.id for one in opened], "More than one smoke report is open.")
        line.note(str(number))
        return number
    return None


def _details(line: Line) -> dict[str, str]:
    entries = line.entries(_TEXTS) | present(sra=line.value("sra", things.YES_OR_NO))
    if halves := line.entries(("lat", "long")):
        point = ", ".join(halves.values())
        entries["legal"] = f"{point} {entries['legal']}" if "legal" in entries else point
    if re.search(
        r"(?i)(?<!not )(?<!no )(?<!non-)\bsra\b", f"{entries.get('location', '')} {_plain(line)}"
    ):
        line.has("sra")
        entries["sra"] = "yes"
        if "location" in entries:
            entries["location"] = re.sub(r"(?i)[ ,(]*\b(in |on )?sra\)?$", "", entries["location"])
    if "legal" not in entries:
        entries |= present(legal=things.place(line, "legal", "legal, at"))
    if "legal" not in entries and "location" in entries:
        entries |= _place_within(line, entries["location"])
    return entries


def _plain(line: Line) -> str:
    return " ".join(line.words[index].text for index in line.left)


def _place_within(line: Line, location: str) -> dict[str, str]:
    inner = Line(line.center, location, split(line.verb, location, forgiving=True), line.verb)
    legal = things.place(inner, "legal", "legal, at")
    return {"legal": legal, "location": inner.rest()} if legal else {}


def _report(line: Line) -> Command:
    if line.has("smoke report:, smoke report, report:") and line.is_bare:
        return OpenSmokeForm()
    if line.first_of("zone, response zone") == 0 and not line.wording.labels:  # With no colons.
        text = re.sub(r"(?i)\b(zone|location|legal|(?:ia )?resources)\b", r"\1:", line.text)
        line.rest()
        return _report(Line(line.center, text, split(line.verb, text, forgiving=True), line.verb))
    entries = _details(line)
    if "zone" in line.wording.labels:
        start = next(n for n, word in enumerate(line.words) if word.under == "zone")
        for word in line.words:
            word.under *= word.under != "zone"
        zone = _zone_at(line, start, is_labelled=True)
    else:
        zone = _zone_at(line, line.left[0]) if line.left else ""
    if (
        "resources" not in entries
        and (named := line.find(things.CALL_SIGN))
        and not line.words[named.start].key.isdecimal()
    ):
        with line.within(named.start - 1, len(line.words)):
            line.has("send, sending, resources, responding")
        with line.within(named.start, len(line.words)):
            entries["resources"] = ", ".join(things.call_signs(line))
    if not zone and (inside := line.find(_ZONE)):
        zone = inside.values[0]
    if rest := line.rest() if line.left else "":
        name = "note" if entries.get("location") else "location"
        entries[name] = " ".join(filter(None, (rest, entries.get(name))))
    if not zone and (known := _zone_within(line, entries.get("location", ""))):
        zone = known
    return ReportSmoke(entries=present(**entries, zone=zone))


def _zone_within(line: Line, location: str) -> str:
    inner = Line(line.center, location, split(line.verb, location, forgiving=True), line.verb)
    hit = inner.find(_ZONE)
    return hit.values[0] if hit else ""


def _zone_at(line: Line, start: int, *, is_labelled: bool = False) -> str:
    """The zone that the words begin with. “Boulder Creek” is a place, and not Boulder County."""
    plan, stop = line.center.plan, min(line.run_end(start, ","), start + 6)
    for end in range(stop, start, -1):
        typed, after = line.typed(start, end), line.words[end].key if end < stop else ""
        zones = zones_called(plan, typed)
        is_whole = bool(zones_called(plan, typed, loosely=False))
        is_words = any(fold(typed) == fold("".join(one.split()[: end - start])) for one in zones)
        is_words |= bool(things.UNIT_CODE.read(line.center, typed))
        is_near = (
            end - start > 1 and len(fold(typed)) >= len(fold(zones[0])) - 2 if zones else False
        )
        if zones and (
            is_whole
            or not after
            or ((is_words or is_near or is_labelled) and after not in LANDFORMS)
        ):
            if end - start > 1 and not (
                is_whole or is_words or is_near or fold(typed) in plan.unit_names
            ):
                continue
            line.use(start, end if after not in LANDFORMS else start)
            line.note(f"zone: {zones[0] if len(zones) == 1 else typed}", start)
            return zones[0] if len(zones) == 1 else typed
    return ""


def _update(line: Line, number: int) -> Command:
    if line.has("reopen", "reopen"):
        return ReopenSmoke(number)
    step = next(
        (span for span in line.marks(_STEPS) if not line.left or span[0] <= line.left[0]), None
    )
    said = " ".join(word.key for word in line.words[step[0] : step[1]]) if step else ""
    after = line.words[step[1]].key if step and line.is_free(step[1]) else ""
    if (said, after) == ("out", "of") or (said == "fire" and after in _UNSURE):
        step, said = None, ""
    if step:
        line.use(*step)
    if said in ("remove", "release", "cancel") and line.find(things.CALL_SIGN):
        signs = things.call_signs(line)
        return line.read_as("release", " ".join(signs), all_of([Release(one) for one in signs]))
    state = next((state for state, words in _ENDINGS.items() if said in words.split(", ")), None)
    if said in ("cancel", "close"):
        ends = [IncidentState.FALSE_ALARM, IncidentState.UNABLE_TO_LOCATE, IncidentState.OUT]
        state = line.either(ends, "Say what it turned out to be.")
    if state:
        return _ending(line, number, state)
    if said in _FIRE.split(", "):
        return _fire(line, number)
    if said == "commit":
        line.note("commit", len(line.words) - 1)
        return CommitResponse(number)
    if "zone" in line.wording.labels:
        return PickZone(number, entries={"choice": line.words_under("zone")})
    entries = _details(line)
    if said in ("add", "send") and line.left:
        line.note("add:", line.left[0] - 1)
        entries["add"] = line.rest()
    elif line.left:
        line.doubt("That would go to everyone who has the report, as a note.")
        line.note("note:", line.left[0] - 1)
        entries["note"] = " ".join(filter(None, (line.rest(), entries.get("note"))))
    return UpdateSmoke(number, entries=entries) if entries else OpenSmokeForm(number)


def _ending(line: Line, number: int, state: IncidentState) -> Command:
    line.note(state.spoken, 0)
    other = ""
    if state is IncidentState.DUPLICATE and line.left:
        guard_name(line, "of")
        other = take_name(line, "of")
    elif line.left and not line.words[line.left[0] - 1].is_break and state is IncidentState.OUT:
        line.doubt(f"“{line.words[line.left[0]].text[:40]}” is not understood there.")
    reason = line.words_under("note") or (line.rest("because") if line.left else "")
    notes = [AddNote(f"Smoke {number}, {state.spoken}: {reason}")] * bool(reason)
    return all_of([CloseSmoke(number, False, other, state), *notes])


def _fire(line: Line, number: int) -> Command:
    """Its name runs as far as the size-up."""
    line.note("fire", 0)
    name = line.words_under("name", "named, name, called, call it", ",")
    start = line.left[0] if line.left else None
    if (
        not name
        and start is not None
        and not line.words[start - 1].is_break
        and not _SIZE_UP.fullmatch(line.words[start - 1].key)
    ):
        end = start
        while end in line.left and not (
            _SIZE_UP.fullmatch(line.words[end].key) and not _is_numbered(line, start, end)
        ):
            end += 1
        with line.within(start, end):
            name = line.rest()
        if len(name.split()) > 2 and name.islower():
            line.doubt("That would be the fire's name.")
    entries = _details(line)
    if line.left:
        entries["note"] = " ".join(filter(None, (line.rest(), entries.get("note"))))
    updates = [UpdateSmoke(number, entries=entries)] * bool(entries)
    return all_of([CloseSmoke(number, True, name), *updates])


def _is_numbered(line: Line, start: int, index: int) -> bool:
    """“Highway 34” is a name, and “Panorama 2 acres” is not."""
    after = line.words[index + 1].key if line.is_free(index + 1) else ""
    return index > start and line.words[index].key.isdecimal() and not after.startswith("ac")
