"""The plan's sections for a mobilization guide's rules on the ground. Defaults are California's."""

from datetime import time, timedelta
from typing import Annotated, Literal

from pydantic import Field, StringConstraints, WithJsonSchema

from dispatch.plan.crew import Count
from dispatch.plan.response import Need, Needs, NeedText
from dispatch.plan.values import (
    ClockTime,
    Duration,
    Name,
    Names,
    OneOrMany,
    People,
    Person,
    Season,
    Section,
    Text,
)

PreparednessLevel = Annotated[int, Field(ge=1, le=5)]
Fraction = Annotated[float, Field(ge=0, le=1)]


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


class StaffingAction(Section):
    action: Text
    authorized_from: PreparednessLevel = 1
    required_from: PreparednessLevel | None = None


class PreparednessPlan(Section):
    actions: tuple[StaffingAction, ...] = ()
    all_hours_considered_from: PreparednessLevel = 3
    all_hours_required_from: PreparednessLevel = 4


class DrawDownPlan(Section):
    kinds: Names = ()
    """What the level is reckoned on. By default, every resource."""
    moderate: Fraction = 0.67
    significant: Fraction = 0.5
    critical: Fraction = 0.34
    """Each level begins when the share available is down to this."""
    minimums: Needs = ()


class MoveUpPlan(Section):
    approver: Person


class PrioritiesPlan(Section):
    unranked: Literal["first", "last"] = "last"


class ReportsPlan(Section):
    situation_at: ClockTime = time(17)
    prepare_at: ClockTime = time(16, 30)
    season: Season = Season(first=(5, 1), last=(10, 31))
    """Outside it, the situation report is due only while there is an incident."""
    ics_209_at: Annotated[tuple[ClockTime, ...], OneOrMany] = (time(6), time(18))
    acres: dict[Name, Annotated[int, Field(ge=1)]] = Field(
        default={"timber": 100, "brush": 300, "grass": 300}
    )
    resources: Count = 15
    resources_for: Duration = timedelta(hours=1)


class RosterPlan(Section):
    people: Annotated[People, Field(min_length=1)]
    wait: Duration = timedelta(minutes=5)
    telephone: bool = False
    """The contact must be by telephone."""
