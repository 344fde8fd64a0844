"""The bot as an operator runs it: with its HTTP port, heartbeat and plan file."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager, closing
from datetime import timedelta
from functools import partial

import aiohttp
import structlog
from aiohttp import web

from bot.app import Bot, Surroundings, running
from bot.checkup import Checkup
from bot.housekeeping import Housekeeping
from bot.loop import supervise
from bot.plan_file import PlanFile
from bot.settings import Settings, SetupError
from dispatch.plan.document import PlanError
from handlers.network import explained
from handlers.web import board, monitoring
from handlers.web.server import served
from storage.location import store_at

logger = structlog.get_logger()
DEFAULT_ADDRESS = ("127.0.0.1", 8720)
HEARTBEAT_EVERY = 60.0


@asynccontextmanager
async def serving(settings: Settings, around: Surroundings) -> AsyncIterator[Bot]:
    plan_file = PlanFile(settings.toneout_plan)
    plan, address = plan_file.read(), settings.http_address()
    if isinstance(plan, PlanError) and not _has_database(settings):
        raise plan
    async with AsyncExitStack() as stack:
        bot = await stack.enter_async_context(running(settings, plan, around, plan_file.written))
        await plan_file.begin(bot)
        checkup = Checkup(bot, plan_file)
        if settings.toneout_http.lower() != "off":
            app = web.Application()
            monitoring.register(app, checkup.vitals)
            token = settings.toneout_board_token.get_secret_value()
            board.register(app, bot.desk, token, checkup.faults)
            logger.info("serving", url=await _listen(stack, app, address))
        chores: dict[str, Callable[[], Awaitable[None]]] = {
            "PlanFile": partial(plan_file.watch, bot),
            "Directory": partial(plan_file.follow_people, bot),
            "Housekeeping": Housekeeping(bot.desk, settings).run,
        }
        if url := settings.toneout_heartbeat_url.get_secret_value():
            chores["Heartbeat"] = partial(_beat, url, checkup, bot)
        for name, chore in chores.items():
            stack.callback(supervise(name, chore, bot.desk, around.pause).cancel)
        yield bot


def _has_database(settings: Settings) -> bool:
    with closing(store_at(settings.toneout_database, read_only=True)) as store:
        return store.exists()


async def _listen(
    stack: AsyncExitStack, app: web.Application, address: tuple[str, int] | None
) -> str:
    host, port = address or DEFAULT_ADDRESS
    try:
        return await stack.enter_async_context(served(app, host, port, or_any=address is None))
    except OSError as error:
        raise SetupError(
            f"Cannot serve on {host}:{port}: {error.strerror}. Change TONEOUT_HTTP, "
            "or set it to off."
        ) from None


async def _beat(url: str, checkup: Checkup, bot: Bot) -> None:
    """A dead man's switch: the service behind the URL raises the alarm when the pings stop."""
    await bot.hearing.ready.wait()
    while True:
        next_at = bot.around.clock.now() + timedelta(seconds=HEARTBEAT_EVERY)
        if faults := await checkup.faults():
            logger.warning("unhealthy", faults=faults)
        else:
            try:
                async with bot.api.session.get(url, raise_for_status=True):
                    pass
            except (aiohttp.ClientError, OSError) as error:
                # The error itself would quote the URL, which is a secret.
                logger.warning("heartbeat_failed", error=explained(type(error).__name__, error))
        while timedelta() < next_at - bot.around.clock.now() <= timedelta(seconds=HEARTBEAT_EVERY):
            await bot.around.clock.sleep(next_at, asyncio.Event())
