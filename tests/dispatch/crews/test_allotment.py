from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatch.crews.allotment import Share, Source, allot, allot_seats, first_shares, rotated
from dispatch.plan.crew import CrewDuty, CrewRules

RULES = CrewRules()
START = ["1701", "0506", "CMS", "0503", "MCS", "1708", "0505", "1706"]
STATES = ("CMS", "MCS")


def sources(order=START, shown=(5,) * 8, **changes):
    states = [unit in STATES for unit in order]
    rows = zip(order, shown, states, first_shares(states, RULES), strict=True)
    listed = [Source(unit, count, state, share=share) for unit, count, state, share in rows]
    return [
        replace(one, **changes.get(one.unit, {}))
        for one in [*listed, Source("SMJ", 0, is_outside=True)]
    ]


def seats(*args, **named):
    return list(allot_seats(sources(*args, **named), RULES).values())


def test_the_procedures_own_tables():
    assert seats() == [3, 3, 2, 3, 2, 3, 2, 0, 0]
    assert seats(rotated(START, (), 4)) == [2, 3, 3, 3, 3, 2, 2, 0, 0]
    assert rotated(START, STATES, 4) == [
        "0505",
        "1706",
        "CMS",
        "1701",
        "MCS",
        "0506",
        "0503",
        "1708",
    ]


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ((0, 5, 5, 5, 5, 5, 5, 5), [0, 3, 2, 3, 2, 3, 2, 3, 0]),
        ((1, 1, 5, 5, 2, 3, 3, 3), [1, 1, 2, 3, 2, 3, 3, 3, 0]),
        ((1, 1, 5, 5, 2, 3, 3, 0), [1, 1, 4, 4, 2, 3, 3, 0, 0]),
        ((2, 2, 2, 2, 2, 2, 2, 0), [3, 2, 2, 2, 2, 2, 2, 3, 0]),
    ],
)
def test_what_a_district_did_not_show_goes_to_the_others_first(shown, expected):
    assert seats(shown=shown) == expected


def test_the_smokejumpers_come_last_and_the_trainee_goes_by_priority():
    assert seats(**{unit: {"limit": 1} for unit in START})[-1] == 10
    owed = allot(sources(CMS={"refused": (CrewDuty.SAWYER,)}), RULES, ["1708"])
    assert [unit for unit in START if CrewDuty.SAWYER in owed[unit].duties] == [
        "1701",
        "0506",
        "0503",
    ]
    assert owed["1708"].duties == (CrewDuty.TRAINEE,)


@pytest.mark.parametrize(
    ("first", "boss", "trainee"), [(1, "0506", "0506"), (4, "1701", "0506"), (5, "1701", "1701")]
)
def test_the_crew_boss_and_trainee_count_against_what_was_shown(first, boss, trainee):
    owed = allot(sources(shown=(first, *(5,) * 7)), RULES)
    assert owed["1701"].heads == first
    assert CrewDuty.CREW_BOSS in owed[boss].duties
    assert CrewDuty.TRAINEE in owed[trainee].duties


def test_with_nobody_to_spare_a_crew_boss_is_still_asked_for_but_no_trainee():
    owed = allot(sources(shown=(3, 3, 2, 3, 2, 3, 2, 0)), RULES)
    assert CrewDuty.CREW_BOSS in owed["1701"].duties
    assert sum(share.heads for share in owed.values()) == 19


@given(st.permutations(START), st.lists(st.integers(0, 7), min_size=8, max_size=8), st.booleans())
def test_nobody_is_asked_for_more_than_they_have_left(order, shown, has_crew_out):
    away = {unit: {"away": int(has_crew_out)} for unit in START}
    owed = allot(sources(order, shown, **away), RULES)
    if has_crew_out or sum(shown) >= 20:
        assert all(owed[unit].heads <= count for unit, count in zip(order, shown, strict=True))
    assert sum(share.seats for share in owed.values()) == 18


@given(
    st.permutations(START),
    st.lists(st.integers(0, 7), min_size=8, max_size=8),
    st.lists(st.tuples(st.integers(0, 8), st.integers(0, 4)), max_size=20),
)
def test_whatever_the_answers_the_allotment_is_whole_and_fair(order, shown, answers):
    lineup = sources(order, shown)
    for index, short in answers:
        owed = allot(lineup, RULES)
        room = {one.unit: 99 if one.limit is None else one.limit for one in lineup}
        assert sum(share.seats for share in owed.values()) == 18 or room["SMJ"] < 99
        assert sum(share.heads for share in owed.values()) <= 20
        assert all(one.given.seats <= owed[one.unit].seats <= room[one.unit] for one in lineup)
        if any(owed[one.unit].seats > max(one.shown, one.given.seats) for one in lineup):
            assert all(owed[one.unit].heads >= min(one.shown, room[one.unit]) for one in lineup)
        one = lineup[index]
        given = Share(max(owed[one.unit].seats - short, 0), owed[one.unit].duties)
        lineup[index] = replace(one, given=given, limit=given.seats if short else one.limit)
