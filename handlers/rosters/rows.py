"""What a roster's rows mean. Anything that could be read two ways is refused, with its row."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from dispatch.language.refusal import Refusal
from dispatch.language.words import fold, series
from dispatch.plan.values import EMAIL
from handlers.rosters.sheets import read_sheets

_HEADERS = {
    "center": "center|dispatch center",
    "unit": "unit|unit code|unit id|code|district|station",
    "unit_name": "unit name|district name|station name",
    "agency": "agency",
    "officer": "duty officer|duty officers|officer|officer name|duty officer name|fdo|do",
    "slack": "slack|slack id|member id|slack member id|user id|duty officer id|officer id",
    "email": "email|email address|officer email|duty officer email",
    "phone": "phone|phone number|cell|mobile|telephone|officer phone|duty officer phone",
    "call_sign": "call sign|resource|identifier",
    "kind": "kind|resource kind",
    "type": "type|resource type",
    "features": "features|feature",
    "status": "status",
    "list": "list|rotation",
    "name": "name",
}
_COLUMN_OF = {fold(word): name for name, words in _HEADERS.items() for word in words.split("|")}


@dataclass(frozen=True)
class Row:
    where: str
    cells: Mapping[str, str]
    """Those that are not empty, by column."""

    def refusal(self, text: str) -> Refusal:
        return Refusal(f"{self.where}: {text}")


@dataclass
class Roster:
    rows: list[Row] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)


def read_roster(path: Path) -> Roster:
    roster = Roster()
    for sheet in read_sheets(path, _is_header):
        start = next((n for n, (_, cells) in enumerate(sheet.rows) if _is_header(cells)), None)
        if start is None:
            roster.ignored += [f"the sheet {sheet.name}"] * bool(sheet.rows)
            continue
        number, header = sheet.rows[start]
        columns = _columns(f"{sheet.name}, row {number}", header)
        roster.ignored += [
            f"the column “{text}”"
            for text, name in zip(header, columns, strict=True)
            if text and not name
        ]
        for number, cells in sheet.rows[start + 1 :]:
            if not _is_header(cells) and not _is_remark(cells):
                roster.rows.append(_row(f"{sheet.name}, row {number}", columns, cells))
    if not roster.rows:
        raise Refusal(
            f"{path} has no roster rows. It needs a header row with Unit and more columns, "
            "such as Duty officer, Email, Call sign and Kind, and rows under it."
        )
    return roster


def _is_header(cells: list[str]) -> bool:
    named = {_COLUMN_OF.get(fold(cell)) for cell in cells} - {None}
    return "unit" in named and len(named) > 1


def _is_remark(cells: list[str]) -> bool:
    """A comment or a footer: a sentence alone on its row, or a total."""
    filled = [cell for cell in cells if cell]
    is_sentence = len(filled) == 1 and len(filled[0].split()) > 2
    return is_sentence or filled[0].startswith("#") or fold(filled[0]) in ("total", "totals")


def _columns(where: str, header: list[str]) -> list[str]:
    columns = [_COLUMN_OF.get(fold(text), "") for text in header]
    if "name" in columns:
        has_people = bool({"slack", "email"} & set(columns)) and "officer" not in columns
        if has_people and "unit_name" not in columns and "call_sign" in columns:
            raise Refusal(
                f"{where}: “Name” could be the unit's or the officer's. "
                "Call it Unit name or Duty officer."
            )
        columns[columns.index("name")] = "officer" if has_people else "unit_name"
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            both = series(
                f"“{text}”" for text, one in zip(header, columns, strict=True) if one == name
            )
            raise Refusal(f"{where}: the columns {both} mean the same. Rename or remove one.")
    return columns


def _row(where: str, columns: list[str], cells: list[str]) -> Row:
    if any(cells[len(columns) :]):
        raise Refusal(
            f"{where}: it has more cells than the header. "
            "Put quotes round a value that holds the separator."
        )
    given = {
        name: cell
        for name, cell in zip(columns, cells, strict=False)
        if name and not _is_blank(cell)
    }
    officer = given.get("officer", "")
    if EMAIL.fullmatch(officer) or re.fullmatch(r"[UW](?=\w*\d)[A-Z0-9]+", officer):
        given.setdefault("email" if "@" in officer else "slack", given.pop("officer"))
    row = Row(where, given)
    if "unit" not in given:
        raise row.refusal("it has no unit. Fill in the unit's code on every row.")
    for name, cell in given.items():
        if re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:.*|\d\.\d+E\+\d+|#(N/A|REF!|VALUE!|NAME\?)", cell):
            raise row.refusal(
                f"the spreadsheet has turned the {name} into “{cell}”. "
                "Format it as text and retype it."
            )
    return row


def _is_blank(cell: str) -> bool:
    return cell.lower() in ("", "-", "n/a", "none", "null")
