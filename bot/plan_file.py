"""Following the plan's file. A plan that fails its check never replaces a running one."""

import asyncio
from datetime import timedelta
from pathlib import Path

import structlog

from bot.alarms import raise_alarm
from bot.app import Bot
from dispatch.kernel.messages import say
from dispatch.language.words import series
from dispatch.plan.document import PlanError
from dispatch.plan.models import Plan
from dispatch.plan.reading import read_plan
from storage.errors import StorageError

logger = structlog.get_logger()
FAULTS_SHOWN = 5
LOOK_UP_AGAIN = timedelta(minutes=5)


class PlanFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._read_as: tuple[int, ...] = ()
        self._plan: Plan | None = None
        self.refused = False

    def read(self) -> Plan:
        self._read_as = self._stamp()
        self._plan = read_plan(self._path)
        return self._plan

    async def watch(self, bot: Bot) -> None:
        seen, looked_up = self._read_as, bot.around.clock.now()
        await self._report_strangers(bot)
        while True:
            await asyncio.sleep(bot.around.pause)
            before, seen = seen, self._stamp()
            try:
                # An editor may write in pieces, so the file must hold still first.
                if seen == before != self._read_as:
                    await self._reload(bot)
                elif bot.directory.unknown and bot.around.clock.now() - looked_up > LOOK_UP_AGAIN:
                    looked_up = bot.around.clock.now()
                    await self._adopt(bot)
            except StorageError as error:
                logger.error("write_failed", cause=str(error))
                self._read_as = (0,)
            except Exception:
                logger.exception("reload_raised")
                await self._refuse(bot, ["Toneout hit a fault of its own. Its log has the cause."])

    async def _reload(self, bot: Bot) -> None:
        was_refused, before = self.refused, self._plan
        try:
            await asyncio.to_thread(self.read)
        except PlanError as error:
            await self._refuse(bot, str(error).splitlines())
            return
        running = bot.desk.plan
        await self._adopt(bot)
        self.refused = False
        if self._plan != before or bot.desk.plan != running:
            logger.info("plan_reloaded")
            await self._report_strangers(bot)
        if was_refused:
            await raise_alarm(
                bot.desk, say("The plan is good again, and is now in force"), is_over=True
            )

    async def _adopt(self, bot: Bot) -> None:
        assert self._plan is not None
        plan = await bot.directory.resolve(self._plan)
        if plan != bot.desk.plan:
            await bot.desk.adopt(plan)

    async def _refuse(self, bot: Bot, faults: list[str]) -> None:
        self.refused = True
        headline = "The changed plan has a fault, so the old one is still running"
        await raise_alarm(bot.desk, say(headline, *faults[:FAULTS_SHOWN], "Run toneout check."))

    async def _report_strangers(self, bot: Bot) -> None:
        if unknown := bot.directory.unknown:
            headline = f"Slack does not know {series(unknown, most=10)}, so pages there will fail"
            await raise_alarm(bot.desk, say(headline, "Run toneout doctor."))

    def _stamp(self) -> tuple[int, ...]:
        try:
            found = self._path.stat()
        except OSError:
            return ()
        return found.st_mtime_ns, found.st_size, found.st_ino
