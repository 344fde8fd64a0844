"""Following the plan's file. A plan that fails its check never replaces a running one.

Nor does one with a look-up that Slack has not answered, which would pass for a change of people,
or one with a new channel that Slack does not have.
"""

import asyncio
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

import structlog

from bot.alarms import raise_alarm
from bot.app import Bot
from bot.kept_plan import lacks_addresses, without_secrets
from bot.starting import note
from dispatch.kernel.messages import say
from dispatch.language.words import series
from dispatch.plan.document import PlanError, parse
from dispatch.plan.identities import addresses
from dispatch.plan.models import Plan
from dispatch.plan.reading import plan_from_document, plan_text
from storage.errors import StorageError
from storage.notes import Topic

logger = structlog.get_logger()
FAULTS_SHOWN = 5
LOOK_UP_AGAIN = timedelta(minutes=5)
ASK_AGAIN = 20
"""In pauses, while Slack does not answer."""
_OWN_FAULT = "Toneout hit a fault of its own. Its log has the cause."
_LACKS_ADDRESSES = (
    "Until it is put right, fallback addresses that are written out in the file get nothing."
)


@dataclass(frozen=True)
class _Good:
    plan: Plan
    written: dict[str, Any]


def _naming(plan: Plan, wanted: list[str], running: Plan) -> list[str]:
    """The running centers whose part of `plan` has one of these addresses, or else all of them."""
    found = (one for one in plan.centers.values() if set(wanted) & set(addresses(one)))
    codes = {code for one in found for code in (one.code, one.was)}
    return [code for code in running.centers if code in codes] or list(running.centers)


class PlanFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._read_as: tuple[int, ...] = ()
        self._good: _Good | None = None
        self._kept: _Good | None = None
        self._kept_ids: dict[str, str] = {}
        self._faults: list[str] = []
        self._is_waiting = False
        self._strangers: set[str] = set()
        self._warned: set[str] = set()
        """The centers that were told that the plan is held up by a channel."""
        self._changing = asyncio.Lock()
        self.written: Any = None
        """What the file holds, even if it is no good plan. None if it cannot be parsed."""
        self._has_fault = False

    @property
    def is_refused(self) -> bool:
        return self._has_fault or bool(self._warned)

    def read(self) -> Plan | PlanError:
        self._read_as, self.written = self._stamp(), None
        try:
            document = parse(plan_text(self._path), str(self._path))
            self.written = document.data
            self._good = _Good(plan_from_document(document), document.data)
        except PlanError as error:
            self._faults = str(error).splitlines()
            return error
        self._faults = []
        return self._good.plan

    async def begin(self, bot: Bot) -> None:
        """Keep the plan that was read for the start, or say why another is running."""
        await self._put_in_force(bot)

    async def watch(self, bot: Bot) -> None:
        seen = self._read_as
        while True:
            await asyncio.sleep(bot.around.pause)
            before, seen = seen, self._stamp()
            # An editor may write in pieces, so the file must hold still first.
            if seen == before != self._read_as:
                await self._reload(bot)

    async def follow_people(self, bot: Bot) -> None:
        """Ask about those who have no ID yet, and once about each ID from an earlier run."""
        directory, clock = bot.directory, bot.around.clock
        await bot.link.has_opened.wait()
        asked_at = clock.now()
        while True:
            is_due = abs(clock.now() - asked_at) > LOOK_UP_AGAIN
            asked_at = clock.now() if is_due else asked_at
            unknown = list(directory.unknown) if is_due else directory.unanswered
            for wanted in (unknown, list(directory.unconfirmed)):
                if wanted and self._good:
                    await directory.look_up(wanted)
                    async with self._changing:
                        if not self._faults:
                            await self._put_in_force(bot)
            await asyncio.sleep(ASK_AGAIN * bot.around.pause)

    async def _reload(self, bot: Bot) -> None:
        async with self._changing:
            try:
                if isinstance(plan := await asyncio.to_thread(self.read), Plan):
                    await bot.directory.look_up(bot.directory.missing(plan))
            except Exception:
                logger.exception("reload_raised")
                self._faults = [_OWN_FAULT]
            self._strangers.clear()
            await self._put_in_force(bot)

    async def _put_in_force(self, bot: Bot) -> None:
        try:
            if self._good and not self._faults:
                await self._adopt(bot, self._good)
        except PlanError as error:
            self._faults = str(error).splitlines()
        except StorageError as error:
            logger.error("write_failed", cause=str(error))
            self._read_as = (0,)
        except Exception:
            logger.exception("reload_raised")
            self._faults = [_OWN_FAULT]
        if self._faults:
            await self._refuse(bot)

    async def _adopt(self, bot: Bot, good: _Good) -> None:
        directory, database = bot.directory, bot.desk.database
        plan, running = directory.apply(good.plan), set(addresses(bot.desk.plan))
        if in_doubt := [one for one in directory.unanswered if one not in running]:
            await self._wait_for(bot, in_doubt)
            return
        if lacking := [one for one in directory.no_such_channels if one not in running]:
            await self._hold_for(bot, good.plan, lacking)
            return
        await self._keep_ids(bot)
        if plan != bot.desk.plan:
            await bot.desk.adopt(plan)
            logger.info("plan_reloaded")
        if good is not self._kept:
            await note(database, Topic.PLAN, without_secrets(good.written))
            self._kept = good
            directory.keep_only(good.plan)
            await self._keep_ids(bot)
        await self._report_strangers(bot, good.plan)
        if self._has_fault or self._is_waiting or self._warned:
            codes = () if self._has_fault or self._is_waiting else self._warned & set(plan.centers)
            news = "The plan is good again, and" if self._has_fault else "The changed plan"
            self._has_fault = self._is_waiting = False
            self._warned = set()
            await raise_alarm(bot.desk, say(f"{news} is now in force"), *codes, is_over=True)

    async def _keep_ids(self, bot: Bot) -> None:
        if (ids := dict(bot.directory.ids)) != self._kept_ids:
            await note(bot.desk.database, Topic.IDS, ids)
            self._kept_ids = ids

    async def _wait_for(self, bot: Bot, in_doubt: list[str]) -> None:
        if not self._is_waiting:
            news = say(
                "The changed plan is waiting for Slack, so the old one is still running",
                f"Slack has not answered about {series(in_doubt, most=10)}. Toneout keeps asking.",
            )
            self._is_waiting = await raise_alarm(bot.desk, news)

    async def _hold_for(self, bot: Bot, plan: Plan, channels: list[str]) -> None:
        if self._strangers.issuperset(channels):
            return
        news = say(
            f"Slack has no channel {series(channels, 'or', 10)}, so the old plan is still running",
            "Correct the name, or create the channel. If it is private, invite Toneout to it.",
            _LACKS_ADDRESSES * lacks_addresses(bot.desk.plan),
        )
        codes = _naming(plan, channels, bot.desk.plan)
        if await raise_alarm(bot.desk, news, *codes):
            self._strangers.update(channels)
            self._warned.update(codes)

    async def _refuse(self, bot: Bot) -> None:
        self._has_fault = True
        news = say(
            "The changed plan has a fault, so the old one is still running",
            *self._faults[:FAULTS_SHOWN],
            _LACKS_ADDRESSES * lacks_addresses(bot.desk.plan),
            "Run toneout check.",
        )
        await raise_alarm(bot.desk, news)

    async def _report_strangers(self, bot: Bot, plan: Plan) -> None:
        unanswered = set(bot.directory.unanswered)
        unknown = [one for one in bot.directory.unknown if one not in unanswered]
        if not self._strangers.issuperset(unknown):
            self._strangers.update(unknown)
            headline = f"Slack does not know {series(unknown, most=10)}, so pages there will fail"
            codes = _naming(plan, unknown, bot.desk.plan)
            await raise_alarm(bot.desk, say(headline, "Run toneout doctor."), *codes)

    def _stamp(self) -> tuple[int, ...]:
        try:
            found = self._path.stat()
        except OSError:
            return ()
        return found.st_mtime_ns, found.st_size, found.st_ino
