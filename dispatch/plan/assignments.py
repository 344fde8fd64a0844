"""The plan's sections for assignments, teams and special orders. Defaults are California's."""

from datetime import time, timedelta
from typing import Annotated, Literal

from pydantic import Field, StringConstraints, WithJsonSchema

from dispatch.plan.crew import Count
from dispatch.plan.response import Need, NeedText
from dispatch.plan.values import ClockTime, Duration, Name, OneOrMany, Person, Section, Text


class DaysOff(Section):
    days: Count
    after_days: Count = 14
    """Earned by an assignment of this many days."""


class AssignmentsPlan(Section):
    overdue_after: Duration = timedelta(minutes=30)
    home_by: ClockTime = time(22)
    most_driving: Duration = timedelta(hours=10)
    longest_day: Duration = timedelta(hours=16)
    day_starts: ClockTime = time(6)
    """When a duty day is taken to have begun, if it is not given."""
    remind_on_day: Annotated[int, Field(ge=2, le=100)] = 14
    days_off: dict[Name, DaysOff] = Field(default_factory=dict)
    """By agency."""


class TeamNumbers(Section):
    prefix: Annotated[
        str, StringConstraints(pattern="^[0-9]{2}$"), WithJsonSchema({"type": ["string", "number"]})
    ]
    """The region's digit, then the unit's."""
    first: Annotated[int, Field(ge=0, le=99)] = 0


_LETTERS = {"engine": "ABCD", "crew": "GH", "dozer": "KLM"}


class TeamsPlan(Section):
    leader: Name = "strike team leader"
    trainee: Name = "leader trainee"
    """The two kinds of resource, each of which needs a list."""
    sizes: dict[Name, Annotated[int, Field(ge=1, le=20)]] = Field(
        default={"engine": 5, "crew": 2, "dozer": 2}
    )
    letters: dict[Name, Text] = _LETTERS
    """For each kind, the letters of types 1, 2, 3 and so on."""
    numbers: dict[Name, TeamNumbers] = Field(default_factory=dict)
    """By the leader's unit."""
    singles: NeedText = Need(5, "", "engine")
    """This many single resources to one incident prompt for a leader."""


class NameRequestsPlan(Section):
    required: Annotated[tuple[Literal["available", "supervisor", "gacc"], ...], OneOrMany] = (
        "available",
        "supervisor",
    )


class MoveUpPlan(Section):
    approver: Person
