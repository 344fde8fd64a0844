"""Counting a soak: what people did and Slack showed, against what the bot recorded."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta

from sqlalchemy import Connection, select

from bot.drill.outages import Outage, explain
from bot.drill.referee import Referee
from bot.drill.slack.workspace import Post
from bot.drill.stage import Stage
from dispatch.kernel.log import LogEntry, LogQuery
from storage import log_rows
from storage.tables import inputs

_ANSWERS = ("accepted", "declined", "late", "held")
_TIME_TO_POST = timedelta(minutes=1)
_Page = tuple[str | None, int | None]
"""A unit and an order."""


@dataclass
class Witnessed:
    """What the soak did and saw acknowledged, kept apart from the bot."""

    orders: list[str] = field(default_factory=list)
    taps: list[tuple[int, str]] = field(default_factory=list)
    replies: list[Post] = field(default_factory=list)
    bot_down: list[Outage] = field(default_factory=list)
    kills: int = 0
    faults: int = 0


@dataclass(frozen=True)
class Tally:
    orders: int
    kills: int
    faults: int
    pages: int
    handed_to_dispatch: int
    knowingly_sent_again: int
    lost_orders_or_answers: int
    lost: int
    duplicated: int
    out_of_turn: int

    @property
    def is_clean(self) -> bool:
        return not (self.lost_orders_or_answers or self.lost or self.duplicated or self.out_of_turn)

    def __str__(self) -> str:
        names = {name: name.replace("_", " ") for name in vars(self)}
        return "\n".join(f"{names[name]}: {count}" for name, count in vars(self).items())


def tally(connection: Connection, stage: Stage, code: str, witnessed: Witnessed) -> Tally:
    entries = list(log_rows.read(connection, LogQuery(code)))
    referee = Referee(stage.plan.centers[code])
    referee.follow(entries)
    posts = [one for one in stage.slack.workspace.posts.values() if one.metadata]
    marks = [(post.metadata or {})["event_payload"] for post in posts]
    # A marked copy whose own outcome was unknown is found in the history like any other.
    copies = Counter(mark["outbox"] for mark in marks)
    marked = Counter(mark["outbox"] for mark in marks if "again" in mark)
    resent = sum(min(marked[one], count - 1) for one, count in copies.items())
    handed, lost = _missing_pages(stage, entries, posts, _excused(stage, code, entries, witnessed))
    return Tally(
        orders=len(witnessed.orders),
        kills=witnessed.kills,
        faults=witnessed.faults,
        pages=sum(entry.event == "paged" for entry in entries),
        handed_to_dispatch=handed,
        knowingly_sent_again=resent,
        lost_orders_or_answers=_lost_inputs(connection, entries, witnessed),
        lost=lost,
        duplicated=len(marks) - len(copies) - resent,
        out_of_turn=len(referee.out_of_turn),
    )


def _missing_pages(
    stage: Stage, entries: list[LogEntry], posts: list[Post], excused: set[_Page]
) -> tuple[int, int]:
    """Of the pages that never showed: those excused and handed to dispatch, and the rest."""
    shown = {
        (stage.cast.label(one.to), int(found[1]))
        for one in stage.slack.workspace.shown
        if one.kind == "message" and (found := re.match(r"Answer by .* fill #(\d+) ", one.text))
    }
    told = {
        (found[1], int(found[2]))
        for post in posts
        if (found := re.match(r"Phone (\w+) .* about #(\d+) ", post.text))
        and re.search("was not delivered|Outage", post.text)
    }
    turns = {
        event: {(e.unit, e.order) for e in entries if e.event == event}
        for event in ("paged", "withdrawn")
    }
    missing = turns["paged"] - shown - turns["withdrawn"]
    handed = missing & told & excused
    return len(handed), len(missing - handed)


def _excused(stage: Stage, code: str, entries: list[LogEntry], witnessed: Witnessed) -> set[_Page]:
    """The pages whose whole minute, or what the deadline left of it, was lost to outages."""
    (policy,) = stage.plan.centers[code].rotations.values()
    deadlines = {e.order: e.at + policy.fill_or_kill for e in entries if e.event == "placed"}
    refused: dict[str | None, list[Outage]] = defaultdict(list)
    for call in stage.slack.failed_calls:
        if call.method == "chat.postMessage":
            wait = timedelta(seconds=call.fault.retry_after if call.fault.does == "429" else 0)
            refused[stage.cast.label(call.channel)].append(Outage(call.at, call.at + wait))
    return {
        (page.unit, page.order)
        for page in entries
        if page.event == "paged"
        and explain(
            witnessed.bot_down + refused[page.unit],
            page.at,
            min(page.at + _TIME_TO_POST, deadlines[page.order]),
        )
    }


def _lost_inputs(connection: Connection, entries: list[LogEntry], witnessed: Witnessed) -> int:
    placed = {one.facts["want"]["incident"] for one in entries if one.event == "placed"}
    answered = {(one.order, one.unit) for one in entries if one.event in _ANSWERS}
    keys = set(connection.scalars(select(inputs.c.key)))
    return (
        sum(incident not in placed for incident in witnessed.orders)
        + sum(tap not in answered for tap in witnessed.taps)
        + sum(f"message:{post.channel}:{post.ts}" not in keys for post in witnessed.replies)
    )
