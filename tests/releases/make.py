"""`python -m tests.releases.make` pins this release, for every later one to be tested against.

It saves a small database with every kind of record, what the release offers, and its open work.
Whatever is already there is left alone: once a release is out, its pins are never made again.
"""

import asyncio
import json
import shutil
import sqlite3
from contextlib import closing
from importlib.metadata import version
from tempfile import TemporaryDirectory

from dispatch.kernel.record import Record
from dispatch.plan.reading import example_names, example_text
from handlers.reports.snapshot import snapshot
from tests.floor import ORDER, open_floor, plan, said
from tests.releases import offered, open_work
from tests.releases.pins import HERE, write_json, write_lines

ROUTES = ("/healthz", "/metrics", "/board", "/board?center=KIFC", "/board/static/board.css")
SCRIPTS = {
    "california": (
        said("order engine type 6 for Ash", "pass 1", "team engines type 3 for Bay"),
        "MNF: [Accept]",
        said("tanker for Ash", "nodivert Ash", "flight H-506 to Chico eta: 1400", "pl 3"),
        said("priority Ash 1", "incident Ash acres: 120", "notify accident a drill"),
    ),
    "grangeville": (
        said("people 1701 6", "crew for Moose Creek"),
        "1701: [Accept]\n1701: [Names]\n1701: {}",
        said("crew"),
        "dispatcher: [Confirm the crew]",
    ),
    "heartland": (
        said("level high", "smoke zone: Lakeside legal: 32.86, -116.92", "send WT-3 for Ash"),
    ),
    "lakeview": (
        said("status LVW no change", "test", "night Ash support: yes", "close because a drill"),
        f"{ORDER}\nLVW: no, short a driver\nwait 10m\nLKV: [Accept]",
        "at 17:45",
        said("duty BLY nobody", "order engine for Río Frío"),
    ),
}


async def pin_records(target):
    with TemporaryDirectory() as folder:
        source = f"{folder}/toneout.db"
        for minute, (name, lines) in enumerate(SCRIPTS.items()):
            at = f"2026-07-15 13:0{minute}"  # Or one practice Slack would repeat another's inputs.
            async with open_floor(plan(name), at, database=source, strict=False) as floor:
                await floor(*lines)
                now = floor.clock.now()
                centers = await snapshot(floor.bot.desk.database, now)
        with closing(sqlite3.connect(source)) as made:
            kinds = {
                kind for (kind,) in made.execute("SELECT kind FROM records WHERE center != ''")
            }
            assert kinds == set(Record.by_kind), set(Record.by_kind) - kinds
            made.execute("VACUUM INTO ?", [str(target)])
    shown = {"at": now.isoformat(), "centers": centers}
    target.with_suffix(".json").write_text(json.dumps(shown) + "\n", "utf-8")


async def pin_offered(folder):
    for name in ("plans", "scenarios"):
        (folder / name).mkdir(parents=True)
    for name in example_names():
        (folder / "plans" / f"{name}.yaml").write_text(example_text(name), "utf-8")
    for script in HERE.parent.glob("scenarios/**/*.drill"):
        pinned = folder / "scenarios" / script.name
        shutil.copy(script, pinned)
        write_json(pinned.with_suffix(".json"), await offered.final_state(pinned))
    write_lines(folder / "plan_keys.txt", offered.plan_keys())
    write_lines(folder / "command_lines.txt", offered.command_lines())
    write_lines(folder / "settings.txt", offered.settings())
    write_lines(folder / "routes.txt", ROUTES)
    write_lines(folder / "commands.txt", offered.encoded_commands())
    meanings = {form: offered.meaning(form) for form in offered.slash_forms()}
    write_lines(
        folder / "slash_forms.txt",
        (f"{form} => {meant.encode()}" if meant else form for form, meant in meanings.items()),
    )


async def make(release):
    for pin, target in (
        (pin_records, HERE / f"{release}.db"),
        (pin_offered, HERE / release),
        (open_work.pin, HERE / release / "open_work"),
    ):
        if target.exists():
            print(f"Kept {target}")
        else:
            await pin(target)
            print(f"Made {target}")


if __name__ == "__main__":
    asyncio.run(make(version("toneout")))
