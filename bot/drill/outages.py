"""When the soak itself kept a page from going out."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

TIME_TO_TRY_AGAIN = timedelta(seconds=5)
"""The longest that the bot may leave a page once an outage is over."""


@dataclass(frozen=True)
class Outage:
    start: datetime
    end: datetime


def explain(outages: Iterable[Outage], start: datetime, end: datetime) -> bool:
    """Whether they left the bot no chance to post from `start` until `end`."""
    excused_until = start
    for outage in sorted(outages, key=lambda one: one.start):
        if outage.start <= excused_until:
            excused_until = max(excused_until, outage.end + TIME_TO_TRY_AGAIN)
    return excused_until >= end
