"""A center with every section on, put together from the examples."""

import json
from functools import cache

from dispatch.plan.models import Plan
from tests.floor import plan_data

POLICIES = (
    {},
    {"on_no_answer": "bottom", "on_cancel": "top", "ask_ahead": 4, "ask_ahead_after": "1m"},
    {"on_decline": "keep", "on_name_request": "keep", "on_cancel": "keep", "ask_ahead": 0},
)
ZONES = {
    "Shasta": {"units": ["SHF"], "card": "wildland", "closest": ["SHF", "SHU", "MNF", "LNF"]},
    "Trinity": {
        "units": ["SHU"],
        "card": "wildland",
        "closest": ["SHU", "SHF", "SRF"],
        "decides": "duty_officer",
        "notify": ["County"],
    },
    "Lassen": {"units": ["LNF"], "card": "town", "closest": ["LNF", "SHF"], "decides": "together"},
}
RUN_CARDS = {
    "wildland": {
        "low": ["1 engine"],
        "medium": ["2 engines", "1 dozer"],
        "high": ["4 engines", "1 dozer", "1 helicopter", "1 airtanker"],
    },
    "town": {"always": ["2 engines"]},
}


@cache
def whole_plan(variant):
    return center_from(whole_data(variant))


def center_from(data):
    return Plan.model_validate({"centers": {"RICC": data}}).centers["RICC"]


@cache
def whole_data(variant):
    center = _example("california", 0) | {"pass_to": "North Ops"}
    crews, weather, routine = (
        _example(name, n) for n, name in enumerate(("grangeville", "heartland", "fort-collins"), 1)
    )
    center["units"] |= _engine_units(center["move_up"]["approver"]) | crews["units"]
    for n, unit in enumerate(center["units"].values()):
        if unit.get("resources"):
            unit["duty_officers"].append({"slack": f"U5EXAMPLE{n:02}", "name": f"Backup {n}"})
    lists = center["rotations"]
    lists["engines"]["order"] += ["LNF", "SRF", "NOD"]
    lists |= crews["rotations"]
    lists["providers"]["order"] += lists.pop("crews")["order"]
    for listed in lists.values():
        listed |= POLICIES[variant]
    center |= {
        "crew_call": crews["crew_call"],
        "dispatch_level": weather["dispatch_level"],
        "response": weather["response"] | {"zones": ZONES, "run_cards": RUN_CARDS},
        "morning_status": routine["morning_status"],
        "end_of_day": {"at": "1745"},
        "service": {"county_centers": ["County"]},
    }
    return center


def _example(name, series):
    """Its first center, with Slack IDs that no other example has."""
    text = json.dumps(next(iter(plan_data(name)["centers"].values())), default=str)
    return json.loads(text.replace("U0EXAMPLE", f"U{series}EXAMPLE"))


def _engine_units(chief):
    permission = {"person": chief, "home_zones": ["Lassen"]}
    engines = {
        "LNF": [
            {"call_sign": "E-631", "type": "6"},
            {"call_sign": "E-632", "type": "3", "permission": permission},
        ],
        "SRF": [{"call_sign": "E-641", "type": "6"}],
        "NOD": [{"call_sign": "E-651", "type": "3"}],
    }
    return {
        code: {
            "agency": "BLM" if code == "NOD" else "USFS",
            "duty_officers": [{"slack": f"U4EXAMPLE{n:02}", "name": f"Officer {code}"}],
            "resources": [one | {"kind": "engine"} for one in resources],
        }
        for n, (code, resources) in enumerate(engines.items())
    }
