"""When a district's typed words may be about its people."""

import re
from datetime import timedelta

from dispatch.crews.headcounts import headcount
from dispatch.crews.model import CrewCall
from dispatch.kernel.center import Center
from dispatch.language.replies import Meaning
from dispatch.ledger.duty import DISPATCH, officers, units_of
from dispatch.orders.model import IN_MIND
from dispatch.paging.privacy import confides
from dispatch.paging.questions import Typed

AFTERTHOUGHT = timedelta(minutes=30)
"""How long after a district's count its words may still be about the count."""


@confides
def _confidant(center: Center, typed: Typed) -> str:
    own = units_of(center, center.actor)
    for call in center.all(CrewCall):
        is_recent = call.ended_at is None or center.now - call.ended_at <= IN_MIND
        if is_recent and any(ask.unit in own for ask in call.asks):
            return call.owner
    is_private = center.plan.crew_call and any(_is_of_people(center, one, typed) for one in own)
    return officers(center, DISPATCH)[0] if is_private else ""


def _is_of_people(center: Center, unit: str, typed: Typed) -> bool:
    planned = center.plan.crew_call
    assert planned
    names = (re.escape(one.name) for one in planned.unit(unit).people)
    if typed.gives_a_weight or any(re.search(rf"(?i)\b{one}\b", typed.text) for one in names):
        return True
    count = headcount(center, unit)
    is_asked = center.is_today(count.asked_at) and not center.is_today(count.at)
    is_fresh = count.at is not None and center.now - count.at <= AFTERTHOUGHT
    return (is_asked or is_fresh) and typed.reading.meaning is Meaning.UNCLEAR
