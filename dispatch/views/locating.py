"""A place in each of the forms that dispatch uses."""

from dispatch.kernel.messages import Content, say
from dispatch.language.places import Place


def describe_place(place: Place) -> Content:
    if point := place.point:
        lines = (
            f"Decimal degrees: {point.dd}",
            f"With seconds: {point.dms}",
            f"For a TFR: {point.tfr}",
            *map(str, place.legals),
        )
        return say(point.ddm, *lines, link=point.map)
    return say(str(place))
