"""Latitude and longitude. An unsigned longitude is west."""

import math
import re
from dataclasses import dataclass

from dispatch.language.refusal import Refusal

EARTH_KM = 6371.0
_COMPACT = re.compile(
    r"(\d\d)(\d\d)(\d\d(?:\.\d+)?) ?([NS])[ /,]*(\d?\d\d)(\d\d)(\d\d(?:\.\d+)?) ?([EW])"
)
_AVIATION = re.compile(r"(\d\d)(\d\d(?:\.\d+)?) ?([NS])[ /,]*(\d?\d\d)(\d\d(?:\.\d+)?) ?([EW])")
_MARKS = (
    r"[°º˚'’‘′\"”“″:()]|(?<=\d)O(?![A-Z]{2})"
    r"|(?<![A-Z])(?:DEG(?:REES?)?|MIN(?:UTES?)?|SEC(?:ONDS?)?)\b\.?"
)
_TOKEN = re.compile(
    r" *(?:(?P<number>[-+]?[0-9]{1,3}(?:\.[0-9]+)?)(?![0-9.])"
    r"|(?P<label>LAT|LO?NG?)(?:G?ITUDE)?\b\.?"
    r"|(?P<side>NORTH|SOUTH|EAST|WEST|[NSEW])(?![A-Z])"
    r"|(?P<break>[,;/=]|(?:X|BY|AND)(?![A-Z])))"
)


@dataclass(frozen=True)
class Point:
    latitude: float
    longitude: float

    @property
    def dd(self) -> str:
        return f"{self.latitude:.5f}, {self.longitude:.5f}"

    @property
    def ddm(self) -> str:
        """Degrees and decimal minutes, as aviation has it."""
        return " ".join(
            f"{n // 60_000}° {n % 60_000 / 1000:06.3f}' {side}" for n, side in self._in(60_000)
        )

    @property
    def dms(self) -> str:
        return " ".join(
            f"{n // 3600}° {n // 60 % 60:02}' {n % 60:02}\" {side}" for n, side in self._in(3600)
        )

    @property
    def tfr(self) -> str:
        halves = zip(self._in(3600), (2, 3), strict=True)
        return "/".join(
            f"{n // 3600:0{width}}{n // 60 % 60:02}{n % 60:02}{side}" for (n, side), width in halves
        )

    @property
    def map(self) -> str:
        return f"https://maps.google.com/?q={self.latitude:.5f},{self.longitude:.5f}"

    def km_to(self, other: "Point") -> float:
        lat, other_lat = math.radians(self.latitude), math.radians(other.latitude)
        across = math.sin(math.radians(other.longitude - self.longitude) / 2) ** 2
        haversine = (
            math.sin((other_lat - lat) / 2) ** 2 + math.cos(lat) * math.cos(other_lat) * across
        )
        return 2 * EARTH_KM * math.asin(min(math.sqrt(haversine), 1))

    def _in(self, parts: int) -> list[tuple[int, str]]:
        """Rounded once, in the smallest unit, so that 59.9999 carries."""
        halves = ((self.latitude, "NS"), (self.longitude, "EW"))
        return [(round(abs(value) * parts), sides[value < 0]) for value, sides in halves]


class Swapped(Refusal):
    """The longitude seems to have been given first."""

    def __init__(self, meant: Point) -> None:
        super().__init__(
            f"The longitude seems to come first, as if it were {meant.dd}. Give the latitude first."
        )
        self.meant = meant


def read_point(text: str) -> Point | None:
    """None if the text, in capitals, is not coordinates. Raises Refusal if it is bad ones."""
    if compact := _COMPACT.fullmatch(text) or _AVIATION.fullmatch(text):
        text = " ".join(compact.groups())
    text = re.sub(r"(?<![\d.])(\d+)-(?=\d)", r"\1 ", re.sub(_MARKS, " ", text)).strip(" .")
    scanned = _scan(text)
    if scanned is None or len(re.findall(r"(?<![\d.])\d+,\d", text)) > 1:  # Decimal commas.
        return None
    numbers, breaks, hints = scanned
    middle = len(numbers) // 2
    if len(breaks) == 1:
        (middle,) = breaks
    elif len(numbers) % 2 or (breaks and middle not in breaks):
        return None
    halves = [numbers[:middle], numbers[middle:]]
    if not all(1 <= len(half) <= 3 and (len(half) > 1 or "." in half[0]) for half in halves):
        return None
    axes = list(dict.fromkeys(hint in ("LAT", "N", "S") for hint in hints))
    sides = [hint for hint in hints if len(hint) == 1]
    if len(sides) != len({side in "NS" for side in sides}):
        return None
    if axes == [False, True]:
        halves.reverse()
    first, second = (float(half[0]) for half in halves)
    if not hints and (first <= -60 or first > 90) and 0 < second < 75 and abs(first) <= 180:
        raise Swapped(
            Point(_angle("latitude", halves[1], 90), -_angle("longitude", halves[0], 180))
        )
    latitude, longitude = _angle("latitude", halves[0], 90), _angle("longitude", halves[1], 180)
    south, west = (half[0].startswith("-") for half in halves)
    if (south and "N" in sides) or (west and "E" in sides):
        raise Refusal("It has both a minus sign and N or E. Take one of them out.")
    is_east = "E" in sides or (halves[1][0].startswith("+") and "W" not in sides)
    return Point(
        -latitude if south or "S" in sides else latitude, longitude if is_east else -longitude
    )


def _scan(text: str) -> tuple[list[str], set[int], list[str]] | None:
    """The numbers, the places between them where a half could begin, and the sides and labels."""
    numbers: list[str] = []
    breaks, hints, position = set(), [], 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            return None
        position = token.end()
        if not token["number"] or token["number"][0] in "+-":
            breaks.add(len(numbers))
        if token["number"]:
            numbers.append(token["number"])
        elif token["label"] or token["side"]:
            hints.append(token["label"] or token["side"][0])
    return numbers, breaks - {0, len(numbers)}, hints


def _angle(what: str, parts: list[str], most: int) -> float:
    if any("." in part for part in parts[:-1]) or any(part[0] in "+-" for part in parts[1:]):
        raise Refusal(
            f"The {what} {' '.join(parts)} mixes formats. Only its last number can have decimals."
        )
    for part, unit in zip(parts[1:], ("minutes", "seconds"), strict=False):
        if float(part) >= 60:
            raise Refusal(f"The {what} has {part} {unit}, and they stop at 59. Check it.")
    value = sum(abs(float(part)) / 60**n for n, part in enumerate(parts))
    if value > most:
        raise Refusal(
            f"The {what} {' '.join(parts)} is over {most} degrees. Give the latitude first."
        )
    return round(float(value), 6)
