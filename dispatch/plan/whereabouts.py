"""Where a center is, as far as its plan tells."""

from datetime import datetime

from dispatch.language.places import Place, Point
from dispatch.plan.models import CenterPlan

FAR_KM = 600
FAR_DEGREES = 25
"""From the middle of its time zone, for a plan that has no coordinates."""


def is_far(plan: CenterPlan, point: Point) -> bool:
    known = [base.point for base in plan.airtankers.bases.values()] if plan.airtankers else []
    for zone in plan.response.zones.values() if plan.response else ():
        if zone.bounds.latitude and zone.bounds.longitude:
            known += map(Point, zone.bounds.latitude, zone.bounds.longitude)
    if known:
        return min(map(point.km_to, known)) > FAR_KM
    offset = datetime(2026, 1, 1, tzinfo=plan.zone).utcoffset()
    meridian = offset.total_seconds() / 240 if offset else 0
    return abs((point.longitude - meridian + 180) % 360 - 180) > FAR_DEGREES + 10 * (
        meridian < -125
    )


def zones_holding(plan: CenterPlan, place: Place) -> list[str]:
    zones = plan.response.zones if plan.response else {}
    return [name for name, zone in zones.items() if zone.bounds.holds(place)]
