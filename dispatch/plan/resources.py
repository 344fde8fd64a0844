"""The plan's description of one resource."""

from enum import StrEnum
from typing import Annotated, Any

from pydantic import model_validator

from dispatch.language.vocabulary import STATUSES
from dispatch.language.words import fold
from dispatch.plan.values import AnySpelling, Features, Name, Names, Person, Section, Type, Was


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
    was: Was = ""
    """Its former call sign. What is stored under that is kept."""
    kind: Name
    aliases: Names = ()
    """Other names that people use for it."""
    type: Type = ""
    features: Features = ()
    status: Annotated[Status, AnySpelling] = Status.AVAILABLE
    """The starting status only: from then on the database holds it."""
    local_only: bool = False
    """Fit for initial attack, but not for an out-of-zone order. A starting value too."""
    permission: Permission | None = None
    """Who must approve before it leaves its zone."""

    @model_validator(mode="before")
    @classmethod
    def _read_status(cls, given: Any) -> Any:
        typed = given.get("status") if isinstance(given, dict) else None
        word = STATUSES.get(fold(typed)) if isinstance(typed, str) else None
        if word == "local only":
            return {**given, "status": Status.AVAILABLE, "local_only": True}
        return {**given, "status": word} if word else given
