import json
from datetime import timedelta

import pytest

from dispatch.plan.document import PlanError
from dispatch.plan.reading import example_names, example_text, plan_from_text, read_plan
from tests.floor import LIFC, plan, plan_data

SMALL = """\
centers:
  TST:
    timezone: America/Denver
    channel: "#dispatch"
    dispatchers: [U0DISPATCH]
    units:
      AAA:
        name: Cañon City
        duty_officers: [U0AAA]
        resources:
          - {call_sign: E-1, kind: engine, type: 3}
    rotations:
      engines:
        kind: engine
        order: [AAA]
        answer_window: 90s
"""


@pytest.mark.parametrize("name", example_names())
def test_every_example_passes_its_check(name):
    assert plan_from_text(example_text(name), name).centers


def test_lakeview_has_the_procedures_lists():
    centers = plan().centers
    assert list(centers) == ["LIFC", "KIFC"]
    assert list(centers["LIFC"].rotations["engines"].order) == LIFC
    assert centers["KIFC"].rotations["engines"].order == ("CHE", "CHI", "KBF", "CLP", "KFS", "ODF")


def test_codes_stay_text():
    assert list(plan("tiers").centers["TST"].units)[2:] == ["NO", "0506"]


def test_json_is_yaml_too():
    assert plan_from_text(json.dumps(plan_data(), indent="\t"), "plan.json") == plan()


def test_aliases_and_merges_work():
    text = (
        SMALL.replace("engines:", "engines: &usual") + "      spare: {<<: *usual, ask_ahead: 0}\n"
    )
    spare = plan_from_text(text, "plan.yaml").centers["TST"].rotations["spare"]
    assert (spare.answer_window, spare.ask_ahead) == (timedelta(seconds=90), 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_plan_saved_on_windows_reads_like_a_clean_one(tmp_path, encoding):
    path = tmp_path / "plan.yaml"
    path.write_bytes(SMALL.replace("\n", "\r\n").encode(encoding))
    assert read_plan(path) == plan_from_text(SMALL, "plan.yaml")


@pytest.mark.parametrize(
    ("old", "new", "line", "remedy"),
    [
        ("answer_window", "anser_window", 16, "Did you mean answer_window?"),
        ("type: 3", "tipe: 3", 11, "Did you mean type?"),
        ("90s", "10", 16, "90s, 30m or 1h"),
        ("90s", "0s", 16, "from 1s"),
        ("America/Denver", "America/Denvr", 3, "such as America/Denver"),
        ('"#dispatch"', "#dispatch", 4, "needs quotes"),
        ("[U0AAA]", "[Dana]", 9, "Copy the member ID"),
        ("order: [AAA]", "order: [AAB]", 15, "Did you mean AAA?"),
        ("order: [AAA]", "order: [AAA, AAA]", 15, "appears twice"),
        ("answer_window: 90s", "then: [engines]", 16, "cannot follow itself"),
        ("answer_window: 90s", "on_decline: last", 16, "'bottom' or 'keep'"),
        ("answer_window: 90s", "kind: crew", 16, "already given on line 14"),
        ("type: 3}", "type: 3}\n          - {call_sign: e1, kind: engine}", 12, "appears twice"),
        ("    units:", "\tunits:", 6, "Use spaces"),
        ("        kind: engine\n", "", 13, "Add kind:"),
        (SMALL, "", 1, "Add centers:"),
    ],
)
def test_a_fault_names_its_file_line_and_remedy(old, new, line, remedy):
    with pytest.raises(PlanError) as caught:
        plan_from_text(SMALL.replace(old, new), "plan.yaml")
    assert str(caught.value).startswith(f"plan.yaml:{line}: ")
    assert remedy in str(caught.value)
    assert len(caught.value.faults) == 1


def test_every_fault_is_reported_at_once():
    with pytest.raises(PlanError) as caught:
        plan_from_text(SMALL.replace("90s", "x").replace("America", "Amerika"), "plan.yaml")
    assert [fault.line for fault in caught.value.faults] == [3, 16]


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 30)
)


@pytest.mark.parametrize(
    ("text", "limit"),
    [(BOMB, "1,000,000 values"), ("centers: " + "[" * 50_000, "20 deep"), ("a: &a [*a]", "no &a")],
    ids=["alias bomb", "deep nesting", "alias loop"],
)
def test_a_plan_past_a_limit_is_refused_with_the_limit(text, limit):
    with pytest.raises(PlanError, match=limit):
        plan_from_text(text, "plan.yaml")
