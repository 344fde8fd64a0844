"""Times of day and dates as people type them, in a center's zone."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from dispatch.language.refusal import Refusal
from dispatch.language.words import clip, fold, read_duration

MORNING = time(8)
"""What a day with no time means, as in “until Friday”."""
FURTHEST = timedelta(days=300)
"""Under a year, so that yesterday's date is refused and not taken for next year's."""
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ZONES = {
    "America/Los_Angeles": "pacific pt pdt pst",
    "America/Denver": "mountain mt mdt mst",
    "America/Phoenix": "arizona az",
    "America/Chicago": "central ct cdt cst",
    "America/New_York": "eastern et edt est",
    "America/Anchorage": "alaska akdt akst",
    "Pacific/Honolulu": "hawaii hst",
    "UTC": "utc zulu z gmt",
}
_ANY_DAY = datetime(2026, 1, 1, tzinfo=UTC)
_ZONE_OF = {word: name for name, words in _ZONES.items() for word in words.split()}
_NAMED_TIMES = {"noon": "1200", "midnight": "2400", "tmrw": "tomorrow", "tmr": "tomorrow"}
HALF_DAY = timedelta(hours=12)
_CLOCK = r"(?:([0-9]{1,2}):?([0-9]{2})(?: ?(am|pm|hrs?|hours|h|l))?|([0-9]{1,2}) ?(am|pm))"


def read_clock(text: str) -> time | None:
    """`0800`, `8:00`, `17:45` or `5pm`."""
    found = re.fullmatch(_CLOCK, text.strip().lower())
    if not found:
        return None
    hour, minute, half = int(found[1] or found[4]), int(found[2] or 0), found[3] or found[5]
    if half in ("am", "pm"):
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (half == "pm")
    return time(hour % 24, minute) if minute < 60 and hour * 60 + minute <= 24 * 60 else None


def read_month_day(text: str) -> tuple[int, int] | None:
    """`06-01`, `6/1` or `June 1`."""
    found = re.fullmatch(r"(?:([0-9]{1,2})[-/]|([a-z]{3})[a-z]*\.? ?)([0-9]{1,2})", text.lower())
    try:
        month = found and (int(found[1]) if found[1] else _MONTHS.index(found[2]) + 1)
        day = date(2000, month or 0, int(found[3]) if found else 0)
    except ValueError:
        return None
    return day.month, day.day


def read_date(text: str) -> date | None:
    """`2026-07-15` or `7/15/2026`."""
    iso = re.fullmatch(r"(2[0-9]{3})-([0-9]{1,2})-([0-9]{1,2})", text)
    us = re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})/(2[0-9]{3})", text)
    parts = iso.groups() if iso else us.group(3, 1, 2) if us else ()
    try:
        return date(*map(int, parts)) if parts else None
    except ValueError:
        return None


def at(day: date, clock: time, zone: ZoneInfo) -> datetime:
    """A time that the spring change skips falls an hour later; one that repeats is the first."""
    return datetime.combine(day, clock, zone).astimezone(UTC)


def next_time(after: datetime, clocks: Iterable[time], zone: ZoneInfo) -> datetime:
    today = after.astimezone(zone).date()
    instants = (at(today + timedelta(days=n), clock, zone) for clock in clocks for n in range(3))
    return min(instant for instant in instants if instant > after)


def readings_of(clock: str) -> list[time]:
    """`2:20` has no am, pm or leading zero, so it may be in either half of the day."""
    first = read_clock(clock)
    if first and re.fullmatch(r"[1-9]:?[0-9]{2}|1[0-2]:[0-9]{2}", clock.strip()):
        return [first, first.replace(hour=(first.hour + 12) % 24)]
    return [first] if first else []


def without_zone(text: str, zone: ZoneInfo) -> tuple[str, ZoneInfo]:
    """A time in plain lower case, and the zone that it ends with, if it ends with one."""
    plain = re.sub(r"\b([ap])\.m\.?|(?<=\d)([ap])\b", r"\1\2m", text.lower().replace(",", " "))
    words = [_NAMED_TIMES.get(one, one) for one in re.sub(r"(?<=\d{4})z\b", " z", plain).split()]
    if words[1:] and words[-1] in ("time", "local"):
        del words[-1]
    if words[1:] and words[-1] in _ZONE_OF:
        zone = read_zone(words.pop(), zone)
    return " ".join(words), zone


def is_when(text: str) -> bool:
    """Whether it is written as a time, whenever it is read."""
    words, zone = without_zone(text, ZoneInfo("UTC"))
    return _instant(words, _ANY_DAY, zone, _ANY_DAY) is not None


def read_when(
    text: str, after: datetime, zone: ZoneInfo, *, field: str = "", now: datetime | None = None
) -> datetime:
    """The first such time after `after`: `1400`, `tomorrow 0600`, `Fri`, `7/20 18:00` or `2h`.

    “Today” and “tomorrow” count from `now`, where `after` is not the present.
    """
    instant = _any_instant(text, after, zone, field, now or after)
    if not after < instant <= after + FURTHEST:
        cause = (
            f"{instant.astimezone(zone):%Y-%m-%d %H:%M} is "
            f"{'past' if instant <= after else 'too far off'}"
        )
        raise Refusal(f"{cause}. Check the date.", field=field)
    return instant


def read_nearest(text: str, now: datetime, zone: ZoneInfo, *, field: str = "") -> datetime:
    """Past or to come, whichever is nearer. A span such as `2h` is still to come."""
    words, zone = without_zone(text, zone)
    if words == "now":
        return now
    if clocks := readings_of(words):
        since = now - HALF_DAY / len(clocks) - timedelta(seconds=1)
        return next_time(since, clocks, zone)
    since = now if _span(words) else at(now.astimezone(zone).date(), time(), zone)
    instant = _any_instant(words, since, zone, field, now)
    if abs(instant - now) > FURTHEST:
        raise Refusal(f"“{clip(text, 40)}” is too far off. Check the date.", field=field)
    return instant


def read_past(text: str, now: datetime, zone: ZoneInfo, *, field: str = "") -> datetime:
    """When something happened. With no text, it was now."""
    instant = read_nearest(text, now, zone, field=field) if text else now
    if instant > now + timedelta(minutes=2):
        raise Refusal(
            f"{instant.astimezone(zone):%H:%M} is still to come. "
            "Give the time that it happened, or leave it out for now.",
            field=field,
        )
    return min(instant, now)


def _any_instant(text: str, after: datetime, zone: ZoneInfo, field: str, now: datetime) -> datetime:
    words, zone = without_zone(text, zone)
    instant = _instant(words, after, zone, now)
    if instant is None:
        remedy = "Write it like 1400, tomorrow 0600, Fri 1800, 7/20 or 2h."
        raise Refusal(f"“{clip(text, 40)}” is not a time. {remedy}", field=field)
    return instant


def _span(words: str) -> timedelta | None:
    """`1400 hours` is a time of day."""
    is_clock = re.match(r"[0-9]{4}", words) and read_clock(words)
    return None if is_clock else read_duration(words.removeprefix("in "))


def _instant(words: str, after: datetime, zone: ZoneInfo, now: datetime) -> datetime | None:
    if words.startswith("through "):  # A day that is gone through ends the next morning.
        words = words.removeprefix("through ")
        day = _instant(words, after, zone, now)
        is_day = day and _days(words, now.astimezone(zone).date())
        return (
            at(day.astimezone(zone).date() + timedelta(days=1), MORNING, zone)
            if day and is_day
            else day
        )
    if span := _span(words):
        return after + min(span, 2 * FURTHEST)
    if alone := readings_of(words):
        return next_time(after, alone, zone)
    words = re.sub(r"\bthis (afternoon|evening)\b", "tonight", words)
    words = re.sub(
        r"\b(tomorrow|[a-z]+day) morning\b|^morning$", lambda m: m[1] or "tomorrow", words
    )
    found = re.fullmatch(rf"(?P<day>.+?)(?: (?:at )?(?P<clock>{_CLOCK}))?", words)
    found = re.fullmatch(rf"(?P<clock>{_CLOCK}) (?:on )?(?P<day>.+)", words) or found
    clocks = readings_of(found["clock"]) if found and found["clock"] else [MORNING]
    if not found or words in ("today", "tonight"):
        return None
    if found["day"] == "tonight" and len(clocks) > 1:
        clocks = [max(clocks)]
    since = now if found["day"] in ("today", "tonight", "tomorrow") else after
    days = _days(found["day"], since.astimezone(zone).date())
    # On a day that is named, `2:30` is in working hours.
    clocks.sort(key=lambda clock: (clock < time(5), clock))
    instants = [at(day, clock, zone) for day in days for clock in clocks]
    return next((one for one in instants if one > after), instants[0] if instants else None)


def _days(words: str, today: date) -> list[date]:
    """The days that the words could mean, nearest first."""
    ahead = (today + timedelta(days=n) for n in range(367))
    if words in ("today", "tonight", "tomorrow"):
        return [today + timedelta(days=words == "tomorrow")]
    if exact := read_date(words):
        return [exact]
    if month_day := read_month_day(words):
        return [day for day in ahead if (day.month, day.day) == month_day][:1]
    named = [n for n, name in enumerate(_WEEKDAYS) if len(words) > 2 and name.startswith(words)]
    if not named:
        return []
    return [day for day in ahead if day.weekday() in named][:2]


def is_zone(text: str) -> bool:
    return fold(text).removesuffix("time") in _ZONE_OF


def read_zone(text: str, home: ZoneInfo | None = None) -> ZoneInfo:
    """An abbreviation means the local time there, in any season. In Arizona, MST is its own."""
    if fold(text) == "mst" and home and home.key == "America/Phoenix":
        return home
    if is_zone(text):
        return ZoneInfo(_ZONE_OF[fold(text).removesuffix("time")])
    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        remedy = "Write Pacific, Mountain, Arizona, Central, or a name such as America/Boise."
        raise Refusal(f"“{clip(text, 40)}” is not a time zone. {remedy}", field="zone") from None
