"""A typed command, by slash or as a direct message: its center, its reading and its reply."""

from dataclasses import dataclass, replace
from functools import partial

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, Doubt, say
from dispatch.kernel.rulebook import Reply
from dispatch.language.refusal import Refusal, choose
from dispatch.language.words import clip, fold, series
from dispatch.sealing import sealed
from handlers import commands
from handlers.commands import Reading
from handlers.desk import Desk
from handlers.slack.text import from_slack, mentioned

ANYWHERE = ("", "help", "locate")
"""Anyone may give these, and they need no particular center."""


@dataclass(frozen=True)
class Given:
    user: str
    slash: str
    raw: str
    """As Slack sent it."""
    channels: tuple[str, ...] = ()
    """The ID and the name of where it was typed."""

    @property
    def text(self) -> str:
        return from_slack(self.raw[: commands.LONGEST * 10])


def read_at(center: Center, given: Given) -> Reading:
    try:
        return commands.read(center, given.slash, given.text, mentioned(given.raw))
    except Doubt as doubt:
        doubt.content = sealed(center, doubt.content)
        raise


async def carry_out(desk: Desk, code: str, given: Given, reading: Reading, key: str) -> Reply:
    """The reply says what was understood, if that is not what was typed."""
    if not isinstance(reading.meaning, Command):
        return reading.meaning
    reply = await desk.submit(code, reading.meaning, given.user, key) or say("Done.")
    is_plain = fold(reading.words) in (fold(given.text), fold(given.slash + given.text))
    if isinstance(reply, Content) and not is_plain and not reply.aside:
        return replace(reply, aside=f"Read as: {clip(reading.words, 300)}")
    return reply


async def read_given(desk: Desk, code: str, given: Given) -> Reading:
    return await desk.glance(code, partial(read_at, given=given), given.user)


async def center_for(desk: Desk, given: Given) -> str:
    centers = desk.plan.centers
    if named := commands.center_named(given.text):
        return choose("center", named, centers)
    found = [code for code, center in centers.items() if center.channel in given.channels]
    if len(found) != 1:
        own = await desk.centers_of(given.user)
        found = [code for code in own if code in found] or own
    if given.slash != "/smoke" and given.text.lower().partition(" ")[0] in ANYWHERE:
        return next(iter(found or centers))
    if not found:
        raise Refusal(
            "Sorry, Toneout takes commands only from a center's dispatchers and duty officers. "
            "If you should be one, ask the center manager to add you to the plan."
        )
    if len(found) > 1:
        options = series((f"center: {code}" for code in found), "or", most=5)
        raise Refusal(f"Which center? Add {options} to the command, or use its channel.")
    return found[0]
