"""How long a command takes to read, at a center with 500 resources and a busy floor."""

import statistics
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from datetime import UTC, datetime

from bench.figures import Figure
from bot.drill.tabletop import Tabletop
from dispatch.kernel.command import Command
from dispatch.language.refusal import Refusal
from dispatch.plan.document import parse
from dispatch.plan.models import Plan
from dispatch.plan.reading import example_text
from handlers.commands import read

RESOURCES, ROUNDS = 500, 50
LINES = (
    "order engine for Cedar Creek",
    "order 2 T3 4wd engines and a dozer for Bear Wallow FS only, needed tomorrow 0800",
    "order engine for Sea Foam at Bly airstrip",
    "oder engine for Ash",
    "status E-1100/1101 and engine 1102 oos til 1500, bad pumps",
    "status E-11000 oos",
    "E-1200 back in service",
    "cancel Fire 7",
    "flight Copter 506 from Redding to Chico etd 1310 ete 45m",
    "tanker 2 for Oak at 39 45.0, -121 40.0",
    "nothing that means anything at all",
)


async def measure() -> AsyncIterator[Figure]:
    data = parse(example_text("california"), "california").data
    units = data["centers"]["RICC"]["units"]
    for n in range(RESOURCES - sum(len(one["resources"]) for one in units.values())):
        engine = {
            "call_sign": f"E-{1000 + n}",
            "kind": "engine",
            "type": "3",
            "features": ["4x4", "foam"],
        }
        units[("MNF", "SHF", "SHU")[n % 3]]["resources"].append(engine)
    plan = Plan.model_validate(data).centers["RICC"]
    table, dispatcher = (
        Tabletop(plan, datetime(2026, 7, 15, 20, tzinfo=UTC)),
        plan.dispatchers[0].id,
    )
    for n in range(12):
        meaning = read(
            table.center_for(dispatcher), "/dispatch", f"order engine for Fire {n}"
        ).meaning
        assert isinstance(meaning, Command)
        table.do(meaning, dispatcher)
    medians = []
    for line in LINES:
        times = []
        for _ in range(ROUNDS):
            center, began = table.center_for(dispatcher), time.perf_counter()
            with suppress(Refusal):
                read(center, "/dispatch", line)
            times.append((time.perf_counter() - began) * 1000)
        medians.append(statistics.median(times))
    yield Figure("reading a command: the middle one", statistics.median(medians), "ms")
    yield Figure("the slowest", max(medians), "ms", 5)
