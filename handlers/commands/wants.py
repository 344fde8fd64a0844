"""What is wanted, and how many, for orders, teams and move-ups."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from dispatch.kernel.center import Center
from dispatch.kernel.messages import button
from dispatch.language.vocabulary import COUNTS, same_kind
from dispatch.language.words import counted, series
from dispatch.orders.commands import OpenOrderForm
from dispatch.orders.parts import Want
from handlers.commands import constraints, things
from handlers.commands.line import Line, present
from handlers.commands.names import NEGATIONS, guard_name, take_name
from handlers.commands.scanning import Thing

Part = tuple[Want, int | None]
"""The count is None if it is not given."""
MOST_PARTS = 10
_ENGINE_CODE = Thing(lambda _, text: re.findall(r"(?i)^(?:e|eng)([1-7])s?$", text), 1)
"""`E6` is the ordering system's name for a Type 6 engine."""
_HOTSHOTS = things.shaped(r"(hot ?shots?|ihc)( crews?)?", 3)
_PHONETIC = ("alpha", "bravo", "charlie", "delta", "golf", "hotel", "kilo", "lima", "mike")
_SEPARATORS = ("and", ",", "+", "&", "plus", ";")


def _by_letter(center: Center, text: str) -> list[tuple[str, str, tuple[str, ...]]]:
    """A strike team's letter gives its kind and type."""
    teams, letter = center.plan.strike_teams, text[0].upper() * (text.lower() in _PHONETIC)
    lettered = teams.letters.items() if teams and letter else ()
    return [(kind, "", (str(own.index(letter) + 1),)) for kind, own in lettered if letter in own]


_LETTER = Thing(_by_letter, 1)


@dataclass(frozen=True)
class Wanted:
    parts: list[Part]
    request: str


def read_wanted(
    line: Line, markers: str = "for, to, on, at, over", kind: str | None = None
) -> Wanted:
    """`kind` is for a verb that implies it."""
    said = len(line.pieces)
    shared = constraints.labelled(line)
    request = line.value("request", things.REQUEST, "request number, request, req")
    marker = guard_name(line, markers)
    shared = constraints.timed(line, shared)
    parts = [_part(line, start, end, marker, kind) for start, end in _segments(line, marker)]
    shared = constraints.after_the_name(line, shared)
    count = line.take(things.TIMES) or _count_again(line, parts)
    if not request and (hit := line.find(things.REQUEST)) and "-" in line.words[hit.start].key:
        request = line.accept(things.REQUEST, hit).upper()
        signs = line.center.plan.call_signs.find(request)
        if signs and line.is_so(f"{request} is also a call sign."):
            request, shared = "", constraints.by_name(line, shared, signs[0])
    shared = replace(shared, incident=take_name(line) or shared.number)
    shared = constraints.likely_meant(line, shared)
    parts = [(_joined(own, shared), count if n is None else n) for own, n in parts]
    wanted = Wanted(_with_kinds(line, parts, kind), request)
    _require_whole(line, wanted, kind)
    line.pieces[:] = [(0, _spelled(line, wanted, markers.split(", ")[0])), *line.pieces[:said]]
    return wanted


def is_mixed(line: Line) -> bool:
    """Whether another kind is joined on, as in “2 tankers and an air attack”."""
    joins = (index for index, word in enumerate(line.words) if word.key in _SEPARATORS)
    return any(line.is_free(index) and _begins_part(line, index + 1) for index in joins)


def _segments(line: Line, marker: int | None) -> list[tuple[int, int]]:
    """“3 engines and a dozer” is two. None runs on into the name."""
    cuts = [0]
    for index, word in enumerate(line.words):
        if word.key in _SEPARATORS and line.is_free(index) and _begins_part(line, index + 1):
            is_typed_too = line.names_any(things.TYPES, at=index + 2)
            with line.within(cuts[-1], index):
                is_typed = (
                    is_typed_too
                    and line.names_any(things.TYPES)
                    and line.names_any(things.COUNT, at=line.left[0])
                )
                cuts += [index] * bool(is_typed or line.names_any(things.KIND, _ENGINE_CODE))
    return [
        (start, marker if marker is not None and start <= marker < end else end)
        for start, end in pairwise([*cuts[:MOST_PARTS], len(line.words)])
    ]


def _begins_part(line: Line, index: int) -> bool:
    index += line.is_free(index) and line.words[index].key == "and"
    if count := line.at(things.COUNT, index):
        named = (things.TYPES, things.FEATURE, things.AGENCY)
        return line.names_any(things.KIND, _ENGINE_CODE, *named, at=count.end)
    return line.names_any(things.KIND, _ENGINE_CODE, at=index)


def _part(line: Line, start: int, end: int, marker: int | None, implied: str | None) -> Part:
    with line.within(start, end):
        count = line.take(things.TIMES)
        types = line.take(things.TYPES) or (marker is not None and line.take(constraints.ROMAN))
        want, at = _kind(line, Want(implied or "", "", types or ()), implied)
        if marker is not None:
            want = constraints.narrowed(line, want)
        number = line.find(things.COUNT)
        if count or number is None:
            return want, count
        is_after = at is not None and number.start > at
        if (marker is None and (is_after or at is None)) or (is_after and number.values[0] > 20):
            return want, None
        count = line.accept(things.COUNT, number)
        is_plural = line.words[number.start - 1].key.endswith("s")
        may_be_type = is_after and 1 < count < 8 and not (is_plural or want.types)
        if may_be_type and not line.is_so("That number could be a count or a type."):
            return replace(want, types=(str(count),)), None
    return want, count


def _kind(line: Line, want: Want, implied: str | None) -> tuple[Want, int | None]:
    """With where it stands."""
    kind, code, sign = line.find(things.KIND), line.find(_ENGINE_CODE), line.find(things.CALL_SIGN)
    if (
        implied is None
        and (shots := line.find(_HOTSHOTS))
        and (crews := things.KIND.read(line.center, "crew"))
    ):
        line.use(shots.start, shots.end)
        return Want(crews[0], "", ("1",)), shots.start
    if implied is None and (letter := line.find(_LETTER)) and line.verb.name == "team":
        return Want(*line.accept(_LETTER, letter)), letter.start
    if implied is None and code and not kind:
        return Want("engine", "", (line.accept(_ENGINE_CODE, code),)), code.start
    is_named = sign and not line.words[sign.start].key.isdecimal()
    if implied is None and sign and is_named and not (kind and kind.start < sign.start):
        return constraints.by_name(line, want, line.accept(things.CALL_SIGN, sign)), sign.start
    if kind:
        named = line.accept(things.KIND, kind)
        return replace(want, kind=named if implied is None else implied), kind.start
    return want, None


def _count_again(line: Line, parts: list[Part]) -> int | None:
    """“engine for Cedar Creek, two engines”, or with the kind said only there."""
    for index in line.left if len(parts) == 1 and parts[0][1] is None else ():
        count = line.at(things.COUNT, index)
        kind = line.at(things.KIND, count.end) if count else None
        if count and kind and parts[0][0].kind in ("", kind.values[0]):
            parts[0] = replace(parts[0][0], kind=kind.values[0]), None
            line.use(kind.start, kind.end)
            return line.accept(things.COUNT, count)
    return None


def _joined(own: Want, shared: Want) -> Want:
    given = {name: getattr(own, name) for name in ("kind", "types", "agency", "unit", "resource")}
    return replace(
        shared,
        needs=(*own.needs, *shared.needs),
        **{name: one for name, one in given.items() if one},
    )


def _with_kinds(line: Line, parts: list[Part], implied: str | None) -> list[Part]:
    """“2 type 3 and 1 type 6 engines” gives its kind once, and “T6” may give none."""
    kind = next((want.kind for want, _ in parts if want.kind), implied)
    kind = line.take_near(things.KIND, "kind of resource") if kind is None else kind
    named = [n for n, word in enumerate(line.words) if word.is_name]
    is_left = line.left and not (named and line.left[0] > named[0])
    if kind is None and not is_left and (line.said_as or line.is_plain):
        types, planned = parts[0][0].types, line.center.plan.resources.values()
        having = list(dict.fromkeys(one.kind for one in planned if not types or one.type in types))
        having.sort(key=lambda one: not same_kind(one, "engine"))
        if having and (types or len(having) == 1):
            kind = line.either(having, "Of which kind?")
        if not types:
            line.doubt("That does not say what kind.")
    return [(replace(want, kind=want.kind or kind or ""), count) for want, count in parts]


def _require_whole(line: Line, wanted: Wanted, implied: str | None) -> None:
    first, count = wanted.parts[0]
    if line.verb.name == "order":
        names = ("incident", "kind", "agency", "unit", "number", "needed", "report", "note")
        entries = present(
            count=str(count or ""),
            type=",".join(first.types),
            needs=", ".join(first.needs),
            request=wanted.request,
            list=first.list_name,
            **{name: getattr(first, name)[:200] for name in names},
        )
        if any(line.words[index].key in NEGATIONS for index in line.left):  # It may be the reverse.
            entries = {name: entries[name] for name in ("incident", "kind") if name in entries}
        line.form = button("Open the form…", OpenOrderForm(entries=entries))
    if not first.kind and implied is None:
        typed = [line.words[n].text[:40] for n in line.left if line.words[n].key not in COUNTS]
        cause = f"There is no kind of resource “{typed[0]}”." if typed else "That needs a kind."
        raise line.refusal(f"{cause} The kinds are {series(line.center.plan.kinds, most=15)}.")
    if not first.incident:
        raise line.refusal("That needs “for” and the incident's name.")


def _terms(want: Want) -> list[str]:
    terms = (("with {}", series(want.needs)), ("{} only", want.agency), ("from {}", want.unit))
    return [shape.format(value) for shape, value in terms if value]


def _spelled(line: Line, wanted: Wanted, marker: str) -> str:
    last = wanted.parts[-1][0]
    is_shared = all(_terms(want) == _terms(last) for want, _ in wanted.parts)
    whats = []
    for want, count in wanted.parts:
        what = want.resource or (counted(count, want.what) if count else want.what)
        whats.append(" ".join((what.strip(), *_terms(want) * (not is_shared))))
    name = f"“{last.incident}”" if line.is_literal else last.incident
    details = present(
        request=wanted.request,
        list=last.list_name,
        **{label: getattr(last, label) for label in ("needed", "report", "number", "note")},
    )
    labelled = (f"{label}: {text}" for label, text in details.items())
    return ", ".join(
        (f"{series(whats)} {marker} {name}".strip(), *_terms(last) * is_shared, *labelled)
    )
