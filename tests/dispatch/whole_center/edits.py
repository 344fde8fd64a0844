"""Edits of the plan, each tried with its reverse on a copy of the center."""

import json
from random import Random

from pydantic import ValidationError

from dispatch.aircraft.bases import BaseLine
from dispatch.ledger.duty import Duty
from dispatch.ledger.resources import resources
from dispatch.ledger.rotation import Rotation
from dispatch.plan.checks import findings
from dispatch.plan.models import Plan
from tests.dispatch.whole_center.game import Invariant
from tests.dispatch.whole_center.plan import POLICIES, whole_data

EVERY = 20
NEEDED = ("name", "timezone", "channel", "dispatchers", "units")


def without(data, name):
    """Every mention of a unit, list, resource or person goes."""
    if isinstance(data, dict):
        return {key: without(one, name) for key, one in data.items() if key != name}
    if isinstance(data, list):
        return [without(one, name) for one in data if not _is_named(one, name)]
    return data


def _is_named(item, name):
    return (
        name in (item.get("call_sign"), item.get("slack")) if type(item) is dict else item == name
    )


def _signs(data):
    return [one for unit in data["units"].values() for one in unit.get("resources", ())]


def _respelled(data, name):
    return json.loads(json.dumps(data).replace(json.dumps(name), json.dumps(f"{name}X")))


def remove_one(chance, data):
    unit = chance.choice(list(data["units"]))
    people = [one["slack"] for one in data["units"][unit].get("duty_officers", ())]
    signs = [one["call_sign"] for one in chance.sample(_signs(data), 2)]
    return without(data, chance.choice([unit, unit, *people, *signs, *data["rotations"]][:7]))


def cut_short(chance, data):
    optional = ("rotations", "airtankers", "air_advice", "assignments", "morning_status")
    kept = {key: data[key] for key in (*NEEDED, *chance.sample(optional, 3))}
    for unit in list(data["units"])[chance.randrange(len(data["units"])) :]:
        for name in (unit, *(one["call_sign"] for one in data["units"][unit].get("resources", ()))):
            kept = without(kept, name)
    lists = kept.get("rotations", {})
    return kept | {"rotations": {name: one for name, one in lists.items() if one["order"]}}


def change_officers(chance, data):
    for unit in data["units"].values():
        chance.shuffle(unit.get("duty_officers", []))
    return data


def add_unit(chance, data):
    data["units"]["NEW"] = {"resources": [{"call_sign": "E-999", "kind": "engine"}]}
    data["rotations"]["engines"]["order"].insert(0, "NEW")
    return data | {"channel": "#elsewhere"}


def rename(chance, data):
    section = chance.choice(("units", "rotations"))
    name, sign = chance.choice(list(data[section])), chance.choice(_signs(data))["call_sign"]
    data = _respelled(_respelled(data, name), sign)
    data[section][f"{name}X"]["was"] = name
    next(one for one in _signs(data) if one["call_sign"] == f"{sign}X")["was"] = sign
    return data


EDITS = (remove_one, remove_one, cut_short, change_officers, add_unit, rename)


def standing(center):
    lists = (one for one in center.all(Rotation) if not one.retired)
    return {
        **{f"list {one.name}": one.order for one in lists},
        **{f"base {one.base}": one.tankers for one in center.all(BaseLine)},
        **{
            one.call_sign: (one.unit, one.word, one.until, one.promise) for one in resources(center)
        },
        **{
            f"duty {one.unit}": (one.holder, one.spans)
            for one in center.all(Duty)
            if one.unit in ("", *center.plan.units)
        },
    }


class EditsReverse(Invariant):
    """Any valid edit, followed by its reverse, changes no list, status or handover.

    But an order does not wait for a unit that has left, and so may come to a waiting answer.
    """

    def __init__(self, game):
        super().__init__(game)
        self.chance = Random(game.seed)
        self.text = json.dumps(whole_data(game.seed % len(POLICIES)))

    def after_step(self):
        if self.chance.randrange(EVERY):
            return
        edit = self.chance.choice(EDITS)
        try:
            plan = Plan.model_validate(
                {"centers": {"RICC": edit(self.chance, json.loads(self.text))}}
            )
        except ValidationError:
            return
        if any(findings(plan)):
            return
        table, before = self.game.table.aside(), standing(self.game.center)
        logged = [*table.adopt(plan.centers["RICC"]).entries, *table.adopt(self.game.plan).entries]
        if any(entry.event in ("accepted", "declined") for entry in logged):
            return
        said = [entry.text for entry in logged if entry.event != "plan"]
        after = standing(table.center)
        changed = {
            name: (before.get(name), after.get(name))
            for name in before | after
            if before.get(name) != after.get(name)
        }
        assert not changed, f"{edit.__name__} and its reverse changed {changed}. It logged {said}"
