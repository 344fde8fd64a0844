import csv
import io
import json
import re
from pathlib import Path

import openpyxl
import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from dispatch.language.refusal import Refusal
from dispatch.plan.reading import example_names, example_text, plan_from_text, read_plan
from dispatch.plan.schema import plan_schema
from handlers.rosters.merging import merged
from handlers.rosters.rows import read_roster
from tests.bot.process.shell import toneout
from tests.floor import PLANS

PLAN = example_text("lakeview")
TABLE = [
    [
        "Unit",
        "Unit name",
        "Duty officer",
        "Email",
        "Phone",
        "Call sign",
        "Kind",
        "Type",
        "Features",
    ],
    [
        "0506",
        "Peña Ridge",
        "Zoë Abbot",
        "zoe@example.org",
        "555-0150",
        "E-61",
        "engine",
        "6",
        "4x4, foam",
    ],
    ["0506", "", "", "", "", "E-62", "engine", "3", ""],
    ["LVW", "", "Dana Whitlock", "", "555-0199", "e411", "", "3", ""],
]


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def imported(tmp_path, raw, text=PLAN, center="LIFC"):
    (tmp_path / "roster").write_bytes(raw.encode() if isinstance(raw, str) else raw)
    return merged(text, "plan.yaml", read_roster(tmp_path / "roster").rows, center)


def test_a_roster_goes_into_the_plan_and_the_rest_stays_as_written(tmp_path):
    text, changes = imported(tmp_path, as_csv(TABLE))
    center = plan_from_text(text, "").centers["LIFC"]
    unit = center.units["0506"]
    assert (unit.name, unit.duty_officers[0].id) == ("Peña Ridge", "zoe@example.org")
    assert [(one.call_sign, one.features) for one in unit.resources] == [
        ("E-61", ("4x4", "foam")),
        ("E-62", ()),
    ]
    assert center.rotations["engines"].order[-1] == "0506"
    assert "LIFC LVW E-411: set type to 3 (was 4)" in changes
    assert len(set(PLAN.splitlines()) - set(text.splitlines())) == 3
    assert re.findall("# .*", text) == re.findall("# .*", PLAN)
    assert imported(tmp_path, as_csv(TABLE), text) == (text, [])


def workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [["Engines, 2026"], [], *TABLE]:
        book.active.append([int(cell) if cell.isdecimal() else cell or None for cell in row])
    book.active["A4"].number_format = "0000"
    book.active.merge_cells("A4:A5")
    book.create_sheet("Notes").append(["Nothing here"])
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    "raw",
    [
        as_csv(TABLE).encode("utf-8-sig"),
        as_csv(TABLE, "\t").encode("utf-16"),
        as_csv(TABLE, ";").encode("cp1252"),
        "sep=;\nRoster, 2026\n\n"
        + as_csv([[cell.upper() for cell in TABLE[0]], [""] * 9, *TABLE[1:]], ";"),
        as_csv(TABLE).replace("0506", '="0506"'),
        workbook(),
    ],
    ids=["bom", "utf-16 tabs", "cp1252 semicolons", "title and blanks", "formula zeros", "xlsx"],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, raw):
    assert imported(tmp_path, raw) == imported(tmp_path, as_csv(TABLE))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("LVW,E-9,engine\n,E-8,engine", "row 3: it has no unit"),
        ("LVW,E-951,engine", "row 2: E-951 already belongs to ODF"),
        ("LVW,E-9,engine\nLVW,E-9,dozer", "row 3: .*“dozer” here, but “engine” in .*row 2"),
        ("1701,E-9,engine\n506,E-8,engine", "row 3: .*lost a leading zero"),
        ("LVW,E-9,engine,4x4", "row 2: it has more cells"),
        ('LVW,"E-9,engine\nLVW,E-8,engine', "row 2: .*quotes"),
        ("LVW,E-9,", "row 2: kind: This is missing"),
    ],
)
def test_an_ambiguous_file_names_the_row_and_cause(tmp_path, rows, cause):
    with pytest.raises(Refusal, match=cause):
        imported(tmp_path, f"unit,call sign,kind\n{rows}")


def test_a_lost_zero_finds_the_unit_that_the_plan_has(tmp_path):
    text, changes = imported(
        tmp_path, "unit,agency\n506,State", (PLANS / "tiers.yaml").read_text(), ""
    )
    assert changes == ["TST 0506: set agency to State (was Private)"]
    assert "\n      0506:\n" in text


async def test_import_shows_the_changes_and_writes_only_when_told(tmp_path):
    saved = PLAN.replace("\n", "\r\n").encode("utf-16")
    (tmp_path / "center.yaml").write_bytes(saved)
    (tmp_path / ".env").write_bytes("TONEOUT_PLAN=center.yaml\r\n".encode("utf-16"))
    (tmp_path / "roster.csv").write_text(as_csv(TABLE), "utf-8")
    words = ("import", "roster.csv", "--center", "LIFC")
    assert "add the unit 0506" in (await toneout(*words, cwd=tmp_path)).out
    assert (tmp_path / "center.yaml").read_bytes() == saved
    await toneout(*words, "--yes", cwd=tmp_path)
    assert "0506" in read_plan(tmp_path / "center.yaml").centers["LIFC"].units


def test_the_published_schema_is_current_and_fits_the_examples():
    published = json.loads((Path(__file__).parents[2] / "docs/plan.schema.json").read_text("utf-8"))
    assert published == plan_schema(), "run: toneout schema > docs/plan.schema.json"
    validator = Draft202012Validator(published)
    for name in example_names():
        validator.validate(
            json.loads(json.dumps(YAML(typ="safe").load(example_text(name)), default=str))
        )
    assert not validator.is_valid({"centers": {"X": {"timezon": "UTC"}}})
