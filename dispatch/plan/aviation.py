"""The plan's sections for aircraft. Defaults are California's."""

from datetime import time, timedelta
from typing import Annotated, Self

from pydantic import Field, model_validator

from dispatch.language.places.coordinates import Point
from dispatch.plan.crew import Count
from dispatch.plan.response import Needs
from dispatch.plan.values import ClockTime, Duration, Name, Names, Section, Text


class BasePlan(Section):
    latitude: Annotated[float, Field(ge=-90, le=90)]
    longitude: Annotated[float, Field(ge=-180, le=180)]
    tankers: Names = ()
    """Call signs, in their starting order."""

    @property
    def point(self) -> Point:
        return Point(self.latitude, self.longitude)


class AirtankersPlan(Section):
    bases: Annotated[dict[Name, BasePlan], Field(min_length=1, max_length=100)]
    prompt_at: ClockTime = time(18, 30)
    release_by: ClockTime = time(19)
    no_divert_for: Duration = timedelta(minutes=30)

    def base_of(self, call_sign: str) -> str | None:
        return next((name for name, base in self.bases.items() if call_sign in base.tankers), None)


class FlightsPlan(Section):
    coordination_center: Text = "the coordination center"
    check_in_every: Duration = timedelta(minutes=15)
    overdue_after: Duration = timedelta(minutes=30)
    faa_after: Duration = timedelta(minutes=45)
    search_after: Duration = timedelta(minutes=60)
    repeat_every: Duration = timedelta(minutes=5)
    relay_change: Duration = timedelta(minutes=30)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.overdue_after < self.faa_after < self.search_after:
            raise ValueError("The alerts are out of order. Make each later than the one before.")
        return self


class Supervision(Section):
    agencies: Names
    """Whose fire it is."""
    when: Needs
    """All of these, where the kind "aircraft" means any."""
    advice: Text


class AirAdvicePlan(Section):
    agency: Name = "USFS"
    """Whose fire it is taken to be, unless agency: says."""
    supervision: tuple[Supervision, ...] = ()
    light_margin: Duration = timedelta(minutes=30)
    modules: dict[Name, Count] = Field(default={"1": 4, "2": 3, "3": 2})
    """Crew members besides the manager, by helicopter type."""
    infrared_by: ClockTime = time(13, 45)
    tfr_feet: Annotated[int, Field(ge=0)] = 2000
