"""Pages to print: a crew's manifest."""

from dataclasses import astuple, fields
from typing import TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from toneout.dispatch.crews.cards import ManifestRow, manifest_rows
from toneout.dispatch.crews.model import CrewCall
from toneout.dispatch.crews.standard import makes, strength
from toneout.dispatch.record import Record
from toneout.dispatch.refusal import Refusal
from toneout.handlers.exports import csv_line
from toneout.handlers.web.pages import render
from toneout.storage import state

R = TypeVar("R", bound=Record)


def crew_manifest(connection: Connection, order: int, form: str) -> str:
    call, code, _ = _find(connection, CrewCall, order, "crew call")
    columns, rows = (
        [one.name for one in fields(ManifestRow)],
        [astuple(row) for row in manifest_rows(call)],
    )
    if form == "html":
        return render(
            "crew.html",
            call=call,
            center=code,
            columns=columns,
            rows=rows,
            have=strength(call),
            made=makes(call),
        )
    return "".join(map(csv_line, (columns, *rows)))


def _find(connection: Connection, kind: type[R], order: int, what: str) -> tuple[R, str, ZoneInfo]:
    for code, zone in state.timezones(connection).items():
        if record := state.fetch(connection, code, kind, str(order)):
            return record, code, ZoneInfo(zone)
    raise Refusal(f"There is no {what} #{order}. toneout show lists the recent orders.")
