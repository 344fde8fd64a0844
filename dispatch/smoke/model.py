"""A smoke report, and what can happen to one."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import ClassVar

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command, Receipt, Submission
from dispatch.kernel.record import Record, earliest
from dispatch.language.places import Place
from dispatch.language.refusal import Refusal
from dispatch.plan.models import CenterPlan
from dispatch.plan.response import ZonePlan

FALSE_ALARM = "false alarm"
KEPT = timedelta(hours=2)


@dataclass(frozen=True)
class Smoke(Record):
    archives: ClassVar[bool] = True

    id: int
    zone: str
    reported_by: str
    reported_at: datetime
    incident: str
    """What its resources are assigned to."""
    location: str = ""
    legal: str = ""
    place: Place | None = None
    note: str = ""
    sra: bool = False
    resources: tuple[str, ...] = ()
    committed: bool = False
    """Until then, the resources are only recommended."""
    sent: tuple[str, ...] = ()
    """Those that have been assigned to it, or refused it. They go again only if added by name."""
    held: tuple[str, ...] = ()
    """Those that lack permission to leave their zone, and so are not called on the radio."""
    advice: tuple[str, ...] = ()
    flags: dict[str, str] = field(default_factory=dict)
    """Warnings, by what they are about."""
    frequencies: dict[str, str] = field(default_factory=dict)
    decider: str = ""
    """The unit whose duty officer decides the response, alone or with dispatch."""
    people: tuple[str, ...] = ()
    channels: tuple[str, ...] = ()
    chases: dict[str, tuple[int, datetime]] = field(default_factory=dict)
    """For each unit that has not answered: how often it has been chased, and when it is next."""
    answers: dict[str, tuple[str, datetime]] = field(default_factory=dict)
    told: dict[str, tuple[str, datetime] | None] = field(default_factory=dict)
    """The checklist of outside centers, with who told each and when."""
    deciding: tuple[str, ...] = ()
    """The people whose pages offer the decision."""
    ending: str = ""
    closed_at: datetime | None = None

    @property
    def key(self) -> str:
        return str(self.id)

    @property
    def title(self) -> str:
        return f"Smoke {self.id} ({self.location or self.zone})"

    @property
    def first_name(self) -> str:
        """Permission is asked under this name, which stays when the fire is given its own."""
        return f"Smoke {self.id} at {self.zone}"

    def due(self) -> datetime | None:
        return earliest(*(when for _, when in self.chases.values()))

    def archived_at(self) -> datetime | None:
        return self.closed_at + KEPT if self.closed_at else None

    def message_key(self, to: str = "") -> str:
        return f"smoke:{self.id}:{to}"


@dataclass(frozen=True)
class ReportSmoke(Submission):
    pass


@dataclass(frozen=True)
class OpenSmokeForm(Command):
    smoke: int | None = None


@dataclass(frozen=True)
class UpdateSmoke(Submission):
    smoke: int
    shown: str = ""
    """The resources as a form showed them, so that leaving the field alone changes nothing."""


@dataclass(frozen=True)
class CommitResponse(Command):
    smoke: int


@dataclass(frozen=True)
class SendPermitted(Command):
    smoke: int
    call_sign: str


@dataclass(frozen=True)
class AnswerSmoke(Command):
    smoke: int
    responding: bool


@dataclass(frozen=True)
class TellOutside(Command):
    smoke: int
    whom: str


@dataclass(frozen=True)
class CloseSmoke(Command):
    smoke: int
    is_fire: bool
    name: str = ""


@dataclass(frozen=True)
class SmokeReceipt(Receipt):
    smoke: int
    person: str


def find_smoke(center: Center, number: int, *, open_only: bool = True) -> Smoke:
    smoke = center.get(Smoke, str(number))
    if smoke is None:
        raise Refusal(
            f"{center.plan.code} has no smoke report {number}. Its number is on its card."
        )
    if open_only and smoke.ending:
        raise Refusal(f"{smoke.title} is already closed: {smoke.ending}.")
    return smoke


def zone_of(plan: CenterPlan, smoke: Smoke) -> ZonePlan:
    """An open report outlives a zone that leaves the plan."""
    return (plan.response.zones.get(smoke.zone) if plan.response else None) or ZonePlan()


def flagged(smoke: Smoke, about: str, text: str) -> Smoke:
    others = {name: flag for name, flag in smoke.flags.items() if name != about}
    return replace(smoke, flags=others | {about: text} if text else others)


def chase_after(center: Center) -> timedelta:
    return center.plan.response.chase_after if center.plan.response else timedelta(minutes=2)
