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
    "America/Denver": "mountain mt mdt",
    "America/Phoenix": "arizona az mst",
    "America/Chicago": "central ct cdt cst",
    "America/New_York": "eastern et edt est",
    "America/Anchorage": "alaska akdt akst",
    "Pacific/Honolulu": "hawaii hst",
}
_CLOCK = r"(?:([0-9]{1,2}):?([0-9]{2})(?: ?(am|pm|hrs?|hours))?|([0-9]{1,2}) ?(am|pm))"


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


def read_when(
    text: str, after: datetime, zone: ZoneInfo, *, field: str = "", now: datetime | None = None
) -> datetime:
    """The first such time after `after`: `1400`, `tomorrow 0600`, `Fri`, `7/20 18:00` or `2h`.

    “Today” and “tomorrow” count from `now`, where `after` is not the present.
    """
    words = " ".join(text.lower().replace(",", " ").split())
    span = read_duration(words.removeprefix("in "))
    instant = (
        after + min(span, 2 * FURTHEST)
        if span
        else _day_and_clock(words, after, zone, now or after)
    )
    if instant is None:
        remedy = "Write it like 1400, tomorrow 0600, Fri 1800, 7/20 or 2h."
        raise Refusal(f"“{clip(text, 40)}” is not a time. {remedy}", field=field)
    if not after < instant <= after + FURTHEST:
        cause = (
            f"{instant.astimezone(zone):%Y-%m-%d %H:%M} is "
            f"{'past' if instant <= after else 'too far off'}"
        )
        raise Refusal(f"{cause}. Check the date.", field=field)
    return instant


def _day_and_clock(words: str, after: datetime, zone: ZoneInfo, now: datetime) -> datetime | None:
    if alone := read_clock(words):
        return next_time(after, [alone], zone)
    found = re.fullmatch(rf"(?P<day>.+?)(?: (?:at )?(?P<clock>{_CLOCK}))?", words)
    found = re.fullmatch(rf"(?P<clock>{_CLOCK}) (?:on )?(?P<day>.+)", words) or found
    clock = read_clock(found["clock"]) if found and found["clock"] else MORNING
    if not found or clock is None or words in ("today", "tonight"):
        return None
    since = now if found["day"] in ("today", "tonight", "tomorrow") else after
    instants = [at(day, clock, zone) for day in _days(found["day"], since.astimezone(zone).date())]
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
    return [day for day in ahead if day.weekday() in named][:2]


def read_zone(text: str) -> ZoneInfo:
    for name, words in _ZONES.items():
        if fold(text) in words.split():
            return ZoneInfo(name)
    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError):
        remedy = "Write Pacific, Mountain, Arizona, Central, or a name such as America/Boise."
        raise Refusal(f"“{clip(text, 40)}” is not a time zone. {remedy}", field="zone") from None
