"""The commands that read the database. They are safe beside a running bot."""

import json as jsonlib
import sys
from typing import Annotated, Any

from cyclopts import App, Parameter

from toneout.bot.clock import Clock
from toneout.bot.settings import Settings, SetupError
from toneout.dispatch.log import LogQuery

Flag = Annotated[bool, Parameter(negative="", show_default=False)]


def register(app: App) -> None:
    app.command(show)
    app.command(log)


async def show(*, json: Flag = False) -> None:
    """Print the lists, resources and recent orders.

    Parameters
    ----------
    json
        Print JSON.
    """
    from toneout.handlers.snapshot import snapshot
    from toneout.storage.database import Database

    async with Database.opened(Settings.load().toneout_database, read_only=True) as database:
        centers = await snapshot(database, Clock().now())
    if json:
        print(jsonlib.dumps({"centers": centers}, indent=2))
    else:
        for code, center in centers.items():
            _print_center(code, center)


def _print_center(code: str, center: dict[str, Any]) -> None:
    print(code)
    for name, units in center["rotations"].items():
        print(f"  {name}: {', '.join(units)}")
    print_table(center["resources"], ("call_sign", "unit", "status", "incident"))
    print_table(
        center["orders"], ("id", "request", "incident", "kind", "state", "unit", "resource")
    )


def print_table(rows: list[dict[str, Any]], columns: tuple[str, ...]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    if rows:
        table = Table(*(name.replace("_", " ") for name in columns), box=box.SIMPLE_HEAD)
        for row in rows:
            table.add_row(*("" if row[name] is None else str(row[name]) for name in columns))
        Console(markup=False, emoji=False, highlight=False).print(table)


async def log(*, json: Flag = False, csv: Flag = False) -> None:
    """Print the log, oldest first.

    Parameters
    ----------
    json
        Print a JSON array.
    csv
        Print CSV.
    """
    from toneout.handlers.exports import log_lines
    from toneout.storage.database import Database

    if json and csv:
        raise SetupError("Give --json or --csv, not both.")
    form = "json" if json else "csv" if csv else "text"
    async with Database.opened(Settings.load().toneout_database, read_only=True) as database:
        await database.read(lambda db: sys.stdout.writelines(log_lines(db, LogQuery(), form)))
