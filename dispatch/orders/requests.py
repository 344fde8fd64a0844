"""Request numbers, which run per incident and category."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import ClassVar

from dispatch.kernel.center import Center
from dispatch.kernel.record import Record
from dispatch.language.refusal import Refusal
from dispatch.language.words import clip, fold
from dispatch.orders.model import State, Want, find_order
from dispatch.orders.notices import STATE_WORDS

NAME_REUSED_AFTER = timedelta(days=180)
"""Fire names come round again. After this long without an order, the name is a new incident."""

_CATEGORY_WORDS = {
    "O": "overhead|person|boss|leader|chief|supervisor|manager|officer|dispatcher|commander"
    "|medic|paramedic|emt|firefighter|faller|sawyer|team|smokejumper",
    "A": "aircraft|helicopter|copter|airtanker|air tanker|air attack|plane|leadplane|scooper"
    "|helitanker|seat|uas|drone",
    "C": "crew|handcrew|hotshot|squad",
    "S": "supply|supplies|kit|cache|hose",
}


@dataclass(frozen=True)
class Incident(Record):
    archives: ClassVar[bool] = True

    name: str
    number: str
    first_order: int
    last_order_at: datetime
    highest: dict[str, int] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return self.name

    def archived_at(self) -> datetime:
        return self.last_order_at + timedelta(days=1)


@dataclass(frozen=True)
class Claim(Record):
    """Which order holds a request number. An incident is known here by its first order."""

    archives: ClassVar[bool] = True

    incident: int
    request: str
    order: int
    at: datetime

    @property
    def key(self) -> str:
        return f"{self.incident}:{self.request}"

    def archived_at(self) -> datetime:
        return self.at


def category_of(kind: str) -> str:
    if re.search(r"(?i)\baircraft$", kind):  # Such as a smokejumper aircraft.
        return "A"
    for letter, words in _CATEGORY_WORDS.items():
        if re.search(rf"\b({words})s?\b", kind.replace("_", " "), re.IGNORECASE):
            return letter
    return "E"


def claim_requests(
    center: Center, want: Want, category: str, first: str, orders: tuple[int, ...]
) -> list[str]:
    """A request number for each order: on from `first` if given, else the incident's next."""
    incident = _incident(center, want, orders[0])
    if first:
        match = re.fullmatch(r"([ACEOS])[\s-]*0*([1-9][0-9]{0,5})(\.[0-9]{1,2})?", first.upper())
        if not match:
            raise Refusal(
                f"“{clip(first, 40)}” is not a request number. "
                f"Write a letter (A, C, E, O or S) and a number: request: {category}-14",
                field="request",
            )
        category, start, member = match[1], int(match[2]), match[3] or ""
    else:
        start, member = incident.highest.get(category, 0) + 1, ""
    highest = incident.highest.get(category, 0)
    requests = []
    for serial, order in enumerate(orders, start):
        claim = Claim(incident.first_order, f"{category}-{serial}{member}", order, center.now)
        if serial <= highest:
            _require_free(center, claim)
        requests.append(center.put(claim).request)
    highest = max(highest, start + len(orders) - 1)
    center.put(
        replace(incident, last_order_at=center.now, highest=incident.highest | {category: highest})
    )
    return requests


def _incident(center: Center, want: Want, order: int) -> Incident:
    """Two fires of one name are told apart by their incident numbers, where both have one."""
    name, number = fold(want.incident), fold(want.number)
    known = center.get(Incident, name)
    if known and number and known.number not in ("", number):
        name = f"{name}:{number}"
        known = center.get(Incident, name)
    if known is None or center.now - known.last_order_at > NAME_REUSED_AFTER:
        return Incident(name, number, order, center.now)
    return replace(known, number=known.number or number)


def _require_free(center: Center, claim: Claim) -> None:
    """A cancelled order gives its number up, so that a mistaken one can be placed again."""
    if earlier := center.get(Claim, claim.key):
        holder = find_order(center, earlier.order)
        if holder.state is not State.CANCELLED:
            raise Refusal(
                f"{claim.request} for {holder.want.incident} is already order #{holder.id} "
                f"({STATE_WORDS[holder.state].lower()}). "
                "Give another request number, or leave it out to get the next one.",
                field="request",
            )
