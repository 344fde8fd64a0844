"""The plan's description of one resource."""

from enum import StrEnum
from typing import Annotated

from dispatch.plan.values import AnySpelling, Name, Names, Person, Section, Text


class Permission(Section):
    person: Person
    home_zones: Names = ()
    """The response zones in which it needs no permission."""


class Status(StrEnum):
    AVAILABLE = "available"
    ASSIGNED = "assigned"
    UNAVAILABLE = "unavailable"
    OUT_OF_SERVICE = "out_of_service"
    CONTINGENCY_RESERVE = "contingency_reserve"

    @property
    def spoken(self) -> str:
        return self.value.replace("_", " ")


class ResourcePlan(Section):
    call_sign: Name
    kind: Name
    type: Text = ""
    features: Names = ()
    status: Annotated[Status, AnySpelling] = Status.AVAILABLE
    """The starting status only: from then on the database holds it."""
    local_only: bool = False
    """Fit for initial attack, but not for an out-of-zone order. A starting value too."""
    permission: Permission | None = None
    """Who must approve before it leaves its zone."""
