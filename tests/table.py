"""A center on the tabletop, for reading commands with no Slack or database."""

from datetime import datetime
from functools import cache

from bot.drill.tabletop import Tabletop
from dispatch.plan.models import Plan
from handlers.commands import read
from handlers.slack.text import from_slack, mentioned
from tests.floor import plan, plan_data


class Table(Tabletop):
    def __init__(self, center, *before):
        center = example(center) if isinstance(center, str) else center
        super().__init__(center, datetime(2026, 7, 15, 13, tzinfo=center.zone))
        self.dispatcher = center.dispatchers[0].id
        for line in before:
            self.type(line)

    def read(self, line):
        """With its slash, or else as the words after /dispatch."""
        slash, _, raw = (line if line.startswith("/") else f"/dispatch {line}").partition(" ")
        return read(self.center_for(self.dispatcher), slash, from_slack(raw), mentioned(raw))

    def type(self, line):
        return self.do(self.read(line).meaning, self.dispatcher).reply


@cache
def example(name):
    return next(iter(plan(name).centers.values()))


@cache
def every_word():
    """One center that knows the words of every example, which the manual draws on."""
    names = ("heartland", "fort-collins", "grangeville", "lakeview", "california")
    centers = [next(iter(plan_data(name)["centers"].values())) for name in names]
    merged = {key: value for center in centers for key, value in center.items()}
    merged["response"] = centers[1]["response"]
    merged["response"]["zones"]["Lakeside"] = {}
    for key in ("units", "rotations"):
        merged[key] = {name: one for center in centers for name, one in center[key].items()}
    seen = set()
    for unit in reversed(merged["units"].values()):
        unit["resources"] = [
            one for one in unit.get("resources", ()) if one["call_sign"] not in seen
        ]
        seen |= {one["call_sign"] for one in unit["resources"]}
    return Plan.model_validate({"centers": {"ALL": merged}}).centers["ALL"]
