"""Airtanker bases, and the line at each."""

from dataclasses import dataclass

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, say
from dispatch.kernel.record import Record
from dispatch.kernel.rulebook import Role, rule
from dispatch.language.places.coordinates import Point
from dispatch.ledger.resources import Resource, find_resource, resources
from dispatch.plan.aviation import AirtankersPlan
from dispatch.plan.resources import Status


@dataclass(frozen=True)
class BaseLine(Record):
    """A base's available tankers, first in first."""

    base: str
    tankers: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return self.base


@dataclass(frozen=True)
class ShowBases(Command):
    pass


def nearest_bases(planned: AirtankersPlan, point: Point | None) -> list[str]:
    """In the plan's order, where the fire has no coordinates."""
    return sorted(
        planned.bases, key=lambda name: point.km_to(planned.bases[name].point) if point else 0
    )


def tanker_plan(center: Center) -> AirtankersPlan:
    return center.plan.section(center.plan.airtankers, "airtankers")


def line_at(center: Center, base: str) -> tuple[str, ...]:
    return (center.get(BaseLine, base) or BaseLine(base)).tankers


def keep_lines(center: Center) -> None:
    """A tanker that becomes available, from a fire or a day off, joins the end."""
    for name, base in center.plan.airtankers.bases.items() if center.plan.airtankers else ():
        ready = [
            sign for sign in base.tankers if find_resource(center, sign).status is Status.AVAILABLE
        ]
        center.put(
            BaseLine(
                name,
                tuple(
                    dict.fromkeys(
                        [*(sign for sign in line_at(center, name) if sign in ready), *ready]
                    )
                ),
            )
        )


@rule(ShowBases, Role.MEMBER)
def show_bases(center: Center, _: ShowBases) -> Content:
    lines = (
        f"{name}: {', '.join(line_at(center, name)) or 'none available'}"
        for name in tanker_plan(center).bases
    )
    return say("Airtankers, first in first", *lines)


def flying(center: Center) -> list[Resource]:
    return [
        one
        for one in resources(center)
        if one.incident and tanker_plan(center).base_of(one.call_sign)
    ]
