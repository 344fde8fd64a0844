"""The plan's sections for the daily routine."""

from datetime import time, timedelta
from typing import Self

from pydantic import model_validator

from dispatch.plan.values import ClockTime, Duration, Names, Season, Section


class MorningPlan(Section):
    ask_at: ClockTime = time(8)
    deadline: ClockTime = time(10)
    season: Season = Season()

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.ask_at >= self.deadline:
            raise ValueError("ask_at is not before the deadline. Make it earlier.")
        return self


class EveningPlan(Section):
    at: ClockTime = time(17, 45)
    chase_after: Duration = timedelta(minutes=15)
    exempt: Names = ()
    """Units that are not asked."""
    season: Season = Season()


class ServicePlan(Section):
    opens_at: ClockTime | None = None
    closes_at: ClockTime | None = None
    """Without these two, the center opens and closes only by command."""
    back_by: ClockTime = time(6)
    """When dispatch resumes for an incident that was staffed at night."""
    remind_before: Duration = timedelta(minutes=30)
    call_in_wait: Duration = timedelta(minutes=5)
    """How long the on-call dispatcher has before the next is paged."""
    county_centers: Names = ()
    """The centers that can be a night incident's emergency contact."""
