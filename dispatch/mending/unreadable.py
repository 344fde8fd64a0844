"""A stored record that cannot be read is kept as it is, and the center carries on without it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from datetime import datetime
from typing import ClassVar

from dispatch.crews.model import CrewCall
from dispatch.kernel.center import BOT, Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import say
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import Role, rule
from dispatch.kernel.serials import Serial
from dispatch.ledger.duty import Duty
from dispatch.ledger.incidents import Incident, IncidentState
from dispatch.ledger.people import crew_on
from dispatch.ledger.resources import Resource
from dispatch.ledger.rotation import Rotation
from dispatch.orders.model import Order, State, open_orders
from dispatch.orders.outcomes import end_turn
from dispatch.orders.parts import Outcome, Policy, Turn, Want
from dispatch.paging.alerts import alert
from dispatch.paging.prompts import Page
from dispatch.plan.models import RotationPlan
from dispatch.plan.resources import Status
from dispatch.upgrading.chases import PagesAdopted

MOST_LISTED = 20


@dataclass(frozen=True)
class Unreadable(Record):
    """Storage makes one in place of a bad row. Saving it takes that row away."""

    archives: ClassVar[bool] = True

    kind: str
    was_key: str
    body: str
    row: int
    highest: int = 0
    """For a running number: the highest that any of the center's records has for a key."""
    set_aside_at: datetime | None = None

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.was_key}:{self.row}"

    def archived_at(self) -> datetime | None:
        return self.set_aside_at


@dataclass(frozen=True)
class SetAside(Command):
    """Any command begins by setting bad rows aside. This is for when none comes."""


@rule(SetAside, Role.BOT)
def nothing_more(center: Center, _: SetAside) -> None:
    pass


def newly_unreadable(center: Center) -> list[Unreadable]:
    return [one for one in center.all(Unreadable) if not one.set_aside_at]


def set_aside(center: Center, found: list[Unreadable], adopt: Callable[[Center], None]) -> None:
    """`adopt` makes anew whatever else the plan can supply."""
    lines = []
    for one in found:
        center.put(replace(one, set_aside_at=center.now))
        lines.append(_stand_in(center, one))
        center.log("set_aside", f"Set aside an unreadable record. {lines[-1]}")
        for page in center.all(Page):
            if page.owner == (one.kind, one.was_key) and not page.ended_at:
                content = say(f"Toneout has lost track of {page.prompt.title}. Phone dispatch")
                prompt = replace(page.prompt, content=content, variants={}, is_over=True)
                center.put(replace(page, prompt=prompt, ended_at=center.now))
    adopt(center)
    for order in open_orders(center):
        is_lost = any((one.kind, one.was_key) == (CrewCall.stored_as, order.key) for one in found)
        if is_lost and order.page and order.page.delegate:
            end_turn(center, order, order.page, Outcome.OUTAGE)
    news = say(
        "Toneout could not read some of what it had stored, and has set it aside",
        *(f"• {line}" for line in lines[:MOST_LISTED]),
        f"The log has {len(lines) - MOST_LISTED} more." * (len(lines) > MOST_LISTED),
        "Everything else is running. Tell whoever runs Toneout.",
    )
    alert(center, news, wakes=False)


def _stand_in(center: Center, lost: Unreadable) -> str:
    """Returns what dispatch should know."""
    kind, key = Record.by_kind.get(lost.kind), lost.was_key
    if kind is Resource and (planned := center.plan.resources.get(key)):
        center.put(Resource(planned.call_sign, "", Status.UNAVAILABLE, center.now))
        return (
            f"The status of {planned.call_sign} is unknown, so it is not offered. "
            "Ask its unit, and set its status."
        )
    if kind is Incident and key.isdecimal():
        name = _name_of(center, int(key))
        center.put(Incident(int(key), name, IncidentState.FIRE, center.now, opened_at=center.now))
        return f"The incident {name} has lost its details. Check its request numbers."
    if kind is Order and key.isdecimal():
        center.put(_closed_order(center, int(key)))
        return f"Order #{key} is no longer followed. The log has it. If it was open, use the phone."
    if kind is Rotation:
        return f"The list {key} begins again in the plan's order. The log has its moves."
    if kind is Duty:
        return f"The handovers of {key or 'dispatch'} are lost. Check who is on duty."
    if kind is Serial:
        center.put(Serial(key, lost.highest))
        return f"The {key} numbers go on from {lost.highest + 1}."
    if kind is PagesAdopted:
        center.put(PagesAdopted())
    noun = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", lost.kind).capitalize()
    return f"{f'{noun} {key}'.strip()} is no longer followed. If it was open, use the phone."


def _closed_order(center: Center, number: int) -> Order:
    """Other records refer to it, and whatever went out on it must stay out."""
    sent = next((one for one in center.all(Resource) if one.order == number), None)
    crew = crew_on(center, number)
    holder, usual = sent or crew, RotationPlan.model_fields
    is_filled = bool(sent or (crew and crew.is_out))
    turns: tuple[Turn, ...] = ()
    if center.get(CrewCall, str(number)):  # A call follows the turn that began it.
        outcome = Outcome.ACCEPTED if is_filled else Outcome.WITHDRAWN
        provider = center.plan.crew_call.provider if center.plan.crew_call else ""
        turn = Turn(1, provider, "", center.now, center.now, ended_at=center.now, outcome=outcome)
        turns = (replace(turn, offered=(crew.name if crew else "the crew",), delegate="crew"),)
    return Order(
        number,
        (number,),
        "no request number",
        Want("unknown resource", sent.incident if sent else "an unknown incident"),
        (Policy("", **{one.name: usual[one.name].default for one in fields(Policy)[1:]}),),
        BOT,
        center.now,
        center.now,
        state=State.FILLED if is_filled else State.CANCELLED,
        closed_at=center.now,
        ending="its record could not be read",
        unit=sent.unit if sent else None,
        resource=sent.call_sign if sent else None,
        turns=turns,
        incident_id=holder.incident_id if holder else 0,
    )


def _name_of(center: Center, incident_id: int) -> str:
    names = (
        one.incident or one.held_for
        for one in center.all(Resource)
        if one.incident_id == incident_id
    )
    return next(filter(None, names), f"Incident {incident_id}")
