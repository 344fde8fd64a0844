"""`python -m tests.releases.make` saves a small database as this release writes it.

It holds every kind of record. Once its release is out, it is never made again.
"""

import asyncio
import json
import sqlite3
from contextlib import closing
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.floor import ORDER, open_floor, plan, said
from toneout.dispatch.record import Record
from toneout.handlers.snapshot import snapshot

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


async def make(target):
    with TemporaryDirectory() as folder:
        source = f"{folder}/toneout.db"
        for minute, (name, lines) in enumerate(SCRIPTS.items()):
            at = f"2026-07-15 13:0{minute}"  # Or one practice Slack would repeat another's inputs.
            async with open_floor(plan(name), at, database=source, strict=False) as floor:
                await floor(*lines)
                now = floor.clock.now()
                centers = await snapshot(floor.bot.desk.database, now)
        with closing(sqlite3.connect(source)) as made:
            kinds = {kind for (kind,) in made.execute("SELECT kind FROM records")}
            assert kinds == set(Record.by_kind), set(Record.by_kind) - kinds
            made.execute("VACUUM INTO ?", [str(target)])
    shown = {"at": now.isoformat(), "centers": centers}
    target.with_suffix(".json").write_text(json.dumps(shown) + "\n", "utf-8")


if __name__ == "__main__":
    asyncio.run(make(Path(__file__).with_name(f"{version('toneout')}.db")))
