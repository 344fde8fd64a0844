from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from dispatch.language.refusal import Refusal
from dispatch.language.times import read_when

ZONE = ZoneInfo("America/Denver")
WEDNESDAY = datetime(2026, 7, 15, 13, tzinfo=ZONE)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("1400", "07-15 14:00"),
        ("09:30", "07-16 09:30"),
        ("9:30", "07-15 21:30"),
        ("2:20", "07-15 14:20"),
        ("tomorrow 2:30", "07-16 14:30"),
        ("tomorrow 6:00", "07-16 06:00"),
        ("8:00 tonight", "07-15 20:00"),
        ("noon tomorrow", "07-16 12:00"),
        ("1400 PDT", "07-15 15:00"),
        ("1500 MST", "07-15 15:00"),
        ("1500 Arizona", "07-15 16:00"),
        ("1400 hours", "07-15 14:00"),
        ("2 hours", "07-15 15:00"),
        ("1+15", "07-15 14:15"),
        ("5pm", "07-15 17:00"),
        ("2400", "07-16 00:00"),
        ("tomorrow", "07-16 08:00"),
        ("0600 tomorrow", "07-16 06:00"),
        ("Fri 1800", "07-17 18:00"),
        ("wed", "07-22 08:00"),
        ("Jul 20", "07-20 08:00"),
        ("7/20 at 18:00", "07-20 18:00"),
        ("2026-08-01 0700", "08-01 07:00"),
        ("90m", "07-15 14:30"),
    ],
)
def test_times_as_people_type_them(text, meant):
    assert f"{read_when(text, WEDNESDAY, ZONE).astimezone(ZONE):%m-%d %H:%M}" == meant


@pytest.mark.parametrize("text", ["2460", "14", "13pm", "2/30", "today 0900", "9999d", "soon"])
def test_what_is_not_a_time_ahead_is_refused(text):
    with pytest.raises(Refusal):
        read_when(text, WEDNESDAY, ZONE)
