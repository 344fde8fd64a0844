import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatch.language.call_signs import split_call_signs
from dispatch.language.places import read_place
from dispatch.language.places.coordinates import Point
from dispatch.language.refusal import Refusal
from tests.bot.process.shell import toneout


@pytest.mark.parametrize(
    ("text", "standard"),
    [
        ("t6n r72w sec 4", "T6N R72W Sec 4"),
        ("6N 72W 14 SWNE", "T6N R72W Sec 14 SWNE"),
        ("T6NR72WS14", "T6N R72W Sec 14"),
        ("T31SR 20E S 9", "T31S R20E Sec 9"),
        ("T. 14 S., R. 33½ E., Sec. 2, W.M.", "T14S R33.5E Sec 2"),
        ("Township 9 South, Range 6 East, Sections 1-3 and 11", "T9S R6E Sec 1, 2, 3, 11"),
        ("NE1/4 of section 8, T. 30 S., R. 6 E.", "T30S R6E Sec 8 NE"),
        ("T3S R4E S 1; T3S R5E S 6, 7", "T3S R4E Sec 1; T3S R5E Sec 6, 7"),
        ("T.1N., R.3E., M.D.M.", "T1N R3E"),
    ],
)
def test_legals_as_people_write_them(text, standard):
    assert str(read_place(text)) == standard


@pytest.mark.parametrize(
    "text",
    [
        "40.5125, -105.2625",
        "40.5125 105.2625",
        "40 30.75, -105 15.75",
        "N 40 30.75 W -105 15.75",
        "40° 30′ 45″ N 105° 15′ 45″ W",
        "N 40o 30.75’ by W 105o 15.75’",
        "LAT: 40 30 45 LON: 105 15 45",
        "40 30.75 x 105 15.75",
        "40-30-45N 105-15-45W",
        "105.2625W 40.5125N",
        "403045N/1051545W",
    ],
)
def test_coordinates_as_people_write_them(text):
    assert read_place(text).point == Point(40.5125, -105.2625)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T6N R72W Sec 37", "no section 37"),
        ("6N 72W 37", "no section 37"),
        ("T6N R72W Sec", "no number"),
        ("40 75.0, 105 10.0", "75.0 minutes"),
        ("-105.26, 40.51", "latitude first"),
        ("40.5 30, 105.2 15", "mixes formats"),
        ("HWY 34 MM 61.5", "not a legal"),
        ("take 21N04", "not a legal"),
        ("40N 105W", "not a legal"),
        ("40,51 105,26", "not a legal"),
    ],
)
def test_nothing_is_guessed(text, cause):
    with pytest.raises(Refusal, match=cause):
        read_place(text)


@given(st.floats(-89, 89), st.floats(-179, -0.01))
def test_every_format_reads_back_as_the_same_point(latitude, longitude):
    point = Point(latitude, longitude)
    for text in (point.dd, point.ddm, point.dms, point.tfr):
        assert read_place(text).point.km_to(point) < 0.03


@given(st.text("TRSNEW 0123456789.,-/°'½٣", max_size=30))
def test_any_text_is_a_place_that_reads_back_or_a_refusal(text):
    with suppress(Refusal):
        standard = str(read_place(text))
        assert str(read_place(standard)) == standard


@pytest.mark.parametrize(
    ("text", "signs"),
    [
        ("E-1 NM E-22 DIV-3", ["E-1", "NM E-22", "DIV-3"]),
        (
            "T-81, copter 301, 30X and Jump 12 enroute",
            ["T-81", "copter 301", "copter 30X", "Jump 12"],
        ),
        ("Pine Crews 2 thru 4", ["Pine Crew 2", "Pine Crew 3", "Pine Crew 4"]),
        ("Alpine Hotshots E 7", ["Alpine Hotshots", "E 7"]),
    ],
)
def test_lists_of_call_signs(text, signs):
    assert split_call_signs(text, lambda sign: sign == "Alpine Hotshots") == signs


async def test_locate_on_the_command_line(tmp_path):
    point = await toneout("locate", "34", "20.586,", "-118", "0.552", "--json", cwd=tmp_path)
    expected = {"latitude": 34.3431, "longitude": -118.0092, "tfr": "342035N/1180033W"}
    assert json.loads(point.out).items() >= expected.items()
    legal = await toneout("locate", "--json", "T15S R35.5E Sec 6", cwd=tmp_path)
    assert json.loads(legal.out) == {
        "legals": [{"township": "15S", "range": "35.5E", "sections": [6]}]
    }
    bad = await toneout("locate", "T5N R71W Sec 37", "--json", cwd=tmp_path)
    assert (bad.code, "no section 37" in bad.err) == (1, True)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("T7N R70W Sec 9 S2", "T7N R70W Sec 9 S½"),
        ("T7N R70W S2", "T7N R70W Sec 2"),
        ("SW4 NW4 Sec 9 T7N R70W", "T7N R70W Sec 9 SWNW"),
        ("Legal: T7N R70W Sec 9 NE, SE", "T7N R70W Sec 9 NE, SE"),
        ("4030.00N 10515.00W", "40° 30.000' N 105° 15.000' W"),
        ("T7N R70W Sec 9, 40.5, -105.25", "40° 30.000' N 105° 15.000' W; T7N R70W Sec 9"),
    ],
)
def test_halves_quarters_and_both_kinds_at_once(text, read):
    assert str(read_place(text)) == read


@pytest.mark.parametrize("text", ["T7N R70W SW4", "T7N R70W Sec 9 1/2", "-81.2, 36.1"])
def test_what_could_be_another_place_is_refused(text):
    with pytest.raises(Refusal):
        read_place(text)
