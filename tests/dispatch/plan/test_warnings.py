import json

import pytest

from dispatch.plan.models import Plan
from dispatch.plan.warnings import warnings
from tests.bot.process.shell import toneout


def center(unit="AAA", officers=("U0AAA",), call_sign="E-1"):
    resources = [{"call_sign": call_sign, "kind": "engine"}]
    return {
        "timezone": "America/Denver",
        "channel": "#dispatch",
        "dispatchers": ["U0DISPATCH"],
        "units": {unit: {"duty_officers": list(officers), "resources": resources}},
    }


def warned(**centers):
    return list(warnings(Plan.model_validate({"centers": centers})))


@pytest.mark.parametrize(
    "other",
    [center(), center("aaa", call_sign="e1"), center(officers=("U0OTHER", "U0AAA"))],
)
def test_one_engine_in_two_centers_is_warned_of(other):
    (warning,) = warned(EAST=center(), WEST=other)
    assert warning.startswith("EAST and WEST each list AAA's E-1 under the same duty officer.")


def test_an_officer_is_also_known_by_email():
    both = {"slack": "U0AAA", "email": "Ana@example.org"}
    assert len(warned(EAST=center(officers=[both]), WEST=center(officers=["ana@example.org"]))) == 1


@pytest.mark.parametrize(
    "other", [center(unit="BBB"), center(officers=("U0OTHER",)), center(call_sign="E-2")]
)
def test_another_unit_officer_or_call_sign_is_another_engine(other):
    assert warned(EAST=center(), WEST=other) == []


def test_one_warning_names_every_center_that_shares_it():
    (warning,) = warned(A=center(), B=center(officers=("U0OTHER",)), C=center(), D=center())
    assert warning.startswith("A, C and D each list")


async def test_check_prints_each_warning_and_still_exits_0(tmp_path):
    centers = {"EAST": center(), "WEST": center(), "NORTH": center(officers=())}
    (tmp_path / "plan.yaml").write_text(json.dumps({"centers": centers}))
    result = await toneout("check", cwd=tmp_path)
    assert result.code == 0
    assert "Warning: EAST and WEST each list AAA's E-1" in result.out
    assert "Warning: In NORTH, AAA has no duty officer" in result.out
    assert result.out.endswith("The plan is good.\n")
