"""The plan's sections for readiness, priorities, reports and rosters. Defaults are California's."""

from datetime import time, timedelta
from typing import Annotated, Literal

from pydantic import Field

from dispatch.plan.crew import Count
from dispatch.plan.response import Needs
from dispatch.plan.values import (
    ClockTime,
    Duration,
    Name,
    Names,
    OneOrMany,
    People,
    Season,
    Section,
    Text,
)

PreparednessLevel = Annotated[int, Field(ge=1, le=5)]
Fraction = Annotated[float, Field(ge=0, le=1)]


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
