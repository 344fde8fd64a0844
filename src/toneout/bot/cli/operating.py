"""The commands that run the bot."""

import asyncio
import signal
from contextlib import suppress

from cyclopts import App

from toneout.bot.settings import Settings
from toneout.dispatch.plan.reading import read_plan


def register(app: App) -> None:
    app.command(run)


async def run() -> None:
    """Run the bot until it is stopped."""
    from toneout.bot import logs
    from toneout.bot.app import Surroundings, running

    settings = Settings.load()
    plan = read_plan(settings.toneout_plan)
    logs.configure()
    stopped = stop_signal()
    async with running(settings, plan, Surroundings()):
        await stopped.wait()


def stop_signal() -> asyncio.Event:
    stopped = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # Windows has no such handlers; Ctrl-C still works.
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    return stopped
