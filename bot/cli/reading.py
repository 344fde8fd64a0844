"""The commands that only read. They are safe beside a running bot."""

import json as jsonlib
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import App, Parameter

from bot.clock import Clock
from bot.settings import Settings, SetupError
from dispatch.kernel.log import LogQuery
from dispatch.language.places import read_place
from dispatch.language.words import series
from dispatch.views.locating import describe_place

if TYPE_CHECKING:
    from storage.database import Database

Flag = Annotated[bool, Parameter(negative="", show_default=False)]


def register(app: App) -> None:
    for command in (show, log, report, audit, locate, order, crew):
        app.command(command)


@asynccontextmanager
async def reading() -> AsyncIterator["Database"]:
    from storage.database import Database

    async with Database.opened(Settings.load().toneout_database, read_only=True) as database:
        yield database


def one_form(**flags: bool) -> str:
    chosen = [name for name, given in flags.items() if given]
    if len(chosen) > 1:
        raise SetupError(f"Give only one of {series(f'--{name}' for name in chosen)}.")
    return chosen[0] if chosen else "text"


async def show(*, json: Flag = False) -> None:
    """Print the lists, resources and recent orders.

    Parameters
    ----------
    json
        Print JSON.
    """
    from handlers.reports.snapshot import snapshot

    async with reading() as database:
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
        width = None if sys.stdout.isatty() else 200
        Console(markup=False, emoji=False, highlight=False, width=width).print(table)


async def log(
    *,
    day: str = "",
    order: int | None = None,
    unit: str | None = None,
    center: str | None = None,
    json: Flag = False,
    csv: Flag = False,
) -> None:
    """Print the log, oldest first, in plain lines that paste into a CAD log.

    Parameters
    ----------
    day
        Only this day in the center's zone: 2026-07-15, today or yesterday.
    order
        Only this order's entries.
    unit
        Only this unit's entries.
    center
        Only this center's entries.
    json
        Print a JSON array.
    csv
        Print CSV.
    """
    from handlers.reports.exports import log_lines

    form, query, now = one_form(json=json, csv=csv), LogQuery(center, order, unit), Clock().now()
    async with reading() as database:
        await database.read(lambda db: sys.stdout.writelines(log_lines(db, query, form, day, now)))


async def report(
    *,
    first: Annotated[str, Parameter(name=("--from", "--since"))] = "",
    last: Annotated[str, Parameter(name=("--to", "--until"))] = "",
    center: str = "",
    csv: Flag = False,
    html: Flag = False,
    json: Flag = False,
) -> None:
    """Print each unit's offers, fills, declines, silences, skips and days assigned.

    Parameters
    ----------
    first
        The first day, such as 2026-06-01. By default, 1 January.
    last
        The last day. By default, today.
    center
        Only this center.
    csv
        Print CSV.
    html
        Print one HTML page with charts.
    json
        Print JSON.
    """
    from handlers.reports import charts

    form = one_form(csv=csv, html=html, json=json)
    async with reading() as database:
        made = await database.read(
            lambda db: charts.reports(db, center, first, last, Clock().now())
        )
    if form == "json":
        print(
            jsonlib.dumps({"centers": {one.center: charts.as_json(one) for one in made}}, indent=2)
        )
    elif form == "text":
        for one in made:
            print(f"{one.center}, {one.first} to {one.last}\n{one.headline}")
            print_table([vars(unit) for unit in one.units], charts.UNIT_COLUMNS)
    else:
        print(charts.as_csv(made) if csv else charts.as_html(made), end="")


async def audit() -> None:
    """Replay the log, and confirm that it gives today's lists."""
    from handlers.reports.charts import audit_lines

    async with reading() as database:
        confirmed, faults = await database.read(lambda db: audit_lines(db, Clock().now()))
    print("\n".join(confirmed + faults))
    if faults:
        raise SetupError(
            "The log does not give today's lists: the database was changed by other means."
        )
    print("The log gives today's lists.")


def locate(
    *words: Annotated[str, Parameter(allow_leading_hyphen=True)], json: Flag = False
) -> None:
    """Convert a legal description, or coordinates.

    Parameters
    ----------
    words
        The place, as people write it.
    json
        Print JSON.
    """
    place = read_place(" ".join(words))
    print(jsonlib.dumps(place.as_json()) if json else describe_place(place).as_text())


async def crew(order: int, /, *, csv: Flag = False, html: Flag = False) -> None:
    """Print a crew's manifest.

    Parameters
    ----------
    order
        The order's number.
    csv
        Print CSV, as it does by default.
    html
        Print a page for the printer.
    """
    from handlers.reports.papers import crew_manifest

    form = one_form(csv=csv, html=html)
    async with reading() as database:
        print(await database.read(lambda db: crew_manifest(db, order, form)), end="")


async def order(number: int, /, *, html: Flag = False) -> None:
    """Print a resource order with its log.

    Parameters
    ----------
    number
        The order's number.
    html
        Print a page for the printer.
    """
    from handlers.reports.papers import resource_order

    async with reading() as database:
        print(
            await database.read(lambda db: resource_order(db, number, one_form(html=html))), end=""
        )
