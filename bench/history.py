"""The commands that read history, at a center with ten seasons of it."""

from collections.abc import AsyncIterator, Awaitable, Callable
from datetime import UTC, datetime
from functools import partial
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from bench import season
from bench.figures import Figure
from bench.plans import UNITS, code_of, plan_data
from dispatch.kernel.center import Occasion
from dispatch.plan.models import Plan
from dispatch.views.fairness import ShowReport
from dispatch.views.logbook import ShowLog
from dispatch.views.next_up import ExplainPlace
from handlers.desk import Desk
from handlers.reports.charts import audit_lines
from handlers.reports.papers import resource_order
from storage.database import Database
from tests.postgres import Server

SEASONS, ORDERS_EACH, ROUNDS = 10, 400, 9
MOST_MS = 200
COMMANDS = {
    "/dispatch report": ShowReport(),
    "/dispatch report, of all seasons": ShowReport("2000-01-01"),
    "/dispatch log": ShowLog(),
    "/dispatch log, of the first order": ShowLog(1),
    "/dispatch why": ExplainPlace(UNITS[0]),
}


async def measure() -> AsyncIterator[Figure]:
    with TemporaryDirectory() as folder:
        async for figure in _on("SQLite", f"{folder}/toneout.db"):
            yield figure
    with Server.running() as server, server.database() as url:
        async for figure in _on("PostgreSQL", url):
            yield figure


async def _on(kind: str, location: str) -> AsyncIterator[Figure]:
    """Medians, without Slack. The CPU time is this process's, so it leaves out PostgreSQL's."""
    plan, code = Plan.model_validate(plan_data(1)), code_of(0)
    _, entries = await season.fill(location, plan, ORDERS_EACH, SEASONS)
    yield Figure(f"{kind}: log entries", entries, "")
    async with Database.opened(location) as database:
        desk = Desk(database, plan, lambda actor: Occasion(datetime.now(UTC), actor))
        await desk.adopt_again()
        dispatcher = plan.centers[code].dispatchers[0].id
        cases: dict[str, Callable[[], Awaitable[object]]] = {
            name: partial(desk.submit, code, one, dispatcher) for name, one in COMMANDS.items()
        }
        cases["toneout order 1"] = lambda: database.read(lambda db: resource_order(db, 1, "text"))
        cases["toneout audit"] = lambda: database.read(lambda db: audit_lines(db, desk.now()))
        for name, case in cases.items():
            taken, used = zip(*[await _timed(case) for _ in range(ROUNDS)], strict=True)
            yield Figure(f"{kind}: {name}", median(taken), "ms", MOST_MS)
            yield Figure(f"{kind}: {name}: CPU", median(used), "ms")


async def _timed(case: Callable[[], Awaitable[object]]) -> tuple[float, float]:
    began, used = perf_counter(), process_time()
    await case()
    return (perf_counter() - began) * 1000, (process_time() - used) * 1000
