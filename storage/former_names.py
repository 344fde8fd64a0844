"""Reading the log across renames. Its rows never change, so the names in them are mapped."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, func, or_, select

from dispatch.editing.renames import Named, Rename, Renames, naming
from dispatch.kernel.command import codec
from storage.tables import centers, log, records

_STORED = select(records.c.center, records.c.body).where(records.c.kind == Renames.stored_as)
_FACTS = {"list": Named.LIST, "resource": Named.RESOURCE}


def renames_by_center(connection: Connection) -> dict[str, tuple[Rename, ...]]:
    """Every center in the database, with the renames made in it."""
    return dict.fromkeys(connection.scalars(select(centers.c.code)), ()) | _made(connection)


def _made(connection: Connection) -> dict[str, tuple[Rename, ...]]:
    rows = connection.execute(_STORED)
    made = {}
    for code, body in rows:
        with suppress(ValueError):  # It is set aside when its center is next loaded.
            made[code] = codec(Renames).validate_json(body).made
    return made


class FormerNames:
    def __init__(self, connection: Connection) -> None:
        self._made = _made(connection)
        self._codes = sorted(
            (one for some in self._made.values() for one in some if one.what is Named.CENTER),
            key=lambda one: one.after_entry,
        )

    def __bool__(self) -> bool:
        return bool(self._made)

    def of_center(self, code: str) -> ColumnElement[bool]:
        spans = []
        until: list[ColumnElement[bool]] = []
        for rename in reversed(self._codes):
            if (earlier := rename.applied(code)) != code:
                spans.append(and_(log.c.center == code, log.c.id > rename.after_entry, *until))
                code, until = earlier, [log.c.id <= rename.after_entry]
        return or_(*spans, and_(log.c.center == code, *until))

    def perhaps_of_unit(self, unit: str) -> ColumnElement[bool]:
        """It also takes in other renamed units, which the caller sorts out by present name."""
        renamed = (one for some in self._made.values() for one in some if one.what is Named.UNIT)
        names = {name for one in renamed for name in (one.was, one.now)}
        is_named = func.lower(log.c.unit) == func.lower(unit)
        return is_named | log.c.unit.in_(names) if names else is_named

    def code_now(self, code: str, row: int) -> str:
        return naming(_since(self._codes, row))(Named.CENTER, code)

    def in_present_names(
        self, code: str, row: int, unit: str | None, facts: Mapping[str, Any]
    ) -> tuple[str | None, Mapping[str, Any]]:
        """`code` is the center's present one."""
        if not (since := _since(self._made.get(code, ()), row)):
            return unit, facts
        name_now, facts = naming(since), dict(facts)
        for key, what in _FACTS.items():
            if key in facts:
                facts[key] = name_now(what, facts[key])
        if "list" in facts and "after" in facts:
            facts["after"] = [name_now(Named.UNIT, one) for one in facts["after"]]
        if move := facts.get("move"):
            facts["move"] = {**move, "units": [name_now(Named.UNIT, one) for one in move["units"]]}
        return unit and name_now(Named.UNIT, unit), facts


def _since(renames: Sequence[Rename], row: int) -> list[Rename]:
    return [one for one in renames if row <= one.after_entry]
