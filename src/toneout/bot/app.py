"""The one place where the parts are wired together."""

import asyncio
import secrets
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from datetime import datetime

import structlog

from toneout.bot.clock import Clock
from toneout.bot.courier import Courier
from toneout.bot.delivery import Delivery
from toneout.bot.link import Link
from toneout.bot.settings import Settings, SetupError
from toneout.bot.timers import Timers
from toneout.dispatch.center import Occasion
from toneout.dispatch.plan.models import Plan
from toneout.dispatch.record import earliest
from toneout.handlers.desk import Desk
from toneout.handlers.slack.api import SlackApi, SlackFailure
from toneout.handlers.slack.directory import Directory
from toneout.handlers.slack.inbox import Inbox
from toneout.handlers.slack.listeners import Listeners
from toneout.handlers.slack.private import PrivateReplies
from toneout.storage.database import Database

log = structlog.get_logger()
STOP_TIMEOUT = 15.0
SETTLE_CHECK = 0.005


@dataclass(frozen=True)
class Surroundings:
    """What a drill or a test changes. The defaults are the real world."""

    clock: Clock = field(default_factory=Clock)
    seeds: Callable[[], str] = lambda: secrets.token_hex(8)
    by_hand: bool = False
    """The loops do not run: `Bot.settle` does their work, in a repeatable order."""


@dataclass(frozen=True)
class Bot:
    desk: Desk
    timers: Timers
    courier: Courier
    around: Surroundings

    async def settle(self) -> datetime | None:
        """Return once nothing is due or in flight, with when something next will be."""
        while True:
            if self.around.by_hand:
                await self.timers.step()
                await self.courier.send_in_order()
            busy = await self.courier.is_sending()
            upcoming = earliest(await self.courier.next_send(), await self.timers.next_due())
            busy = busy or await self.courier.is_sending()
            if not busy and (upcoming is None or upcoming > self.around.clock.now()):
                return upcoming
            await asyncio.sleep(SETTLE_CHECK)


@asynccontextmanager
async def running(settings: Settings, plan: Plan, around: Surroundings) -> AsyncIterator[Bot]:
    """Raises SetupError or StorageError if it cannot start. Leaving finishes what is in flight."""
    settings.require_tokens()
    clock = around.clock
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(Database.opened(settings.toneout_database))
        api = SlackApi(settings.slack_bot_token.get_secret_value(), settings.slack_api_url)
        stack.push_async_callback(api.close)
        try:
            identity = (await api.call("auth.test")).data
        except SlackFailure as failure:
            raise SetupError(f"Slack did not accept SLACK_BOT_TOKEN: {failure}.") from None
        assert isinstance(identity, dict)

        desk = Desk(
            database, plan, lambda actor: Occasion(clock.now(), actor, None, around.seeds())
        )
        private = PrivateReplies(api)
        app = Listeners(desk, private, Inbox(desk, private)).app(api, identity)
        bot = Bot(
            desk, Timers(clock, desk), Courier(clock, desk, Delivery(clock, desk, api)), around
        )
        link = Link(api, app, settings.slack_app_token.get_secret_value())

        await desk.adopt(await Directory(api).resolve(plan))
        await bot.courier.take_over()
        try:
            await link.open()
        except (SlackFailure, TimeoutError) as failure:
            raise SetupError(f"Slack did not accept SLACK_APP_TOKEN: {failure}.") from None
        listening = asyncio.create_task(link.run())
        loops = [] if around.by_hand else [bot.timers, bot.courier]
        tasks = [asyncio.create_task(loop.run()) for loop in loops]
        log.info("started", centers=list(plan.centers))
        try:
            yield bot
        finally:
            listening.cancel()
            await link.close()
            for loop in loops:
                loop.stop()
            await asyncio.gather(*tasks)
            if flying := [*bot.courier.in_flight, *private.in_flight]:
                await asyncio.wait(flying, timeout=STOP_TIMEOUT)
