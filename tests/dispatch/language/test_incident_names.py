import pytest

from dispatch.language.incident_names import is_near, name_key


@pytest.mark.parametrize(
    "typed", ["cedar creek", "The Cedar Creek Fire", "CEDAR-CREEK", "Cedar Creek fire."]
)
def test_case_punctuation_the_and_fire_make_no_new_name(typed):
    assert name_key(typed) == name_key("Cedar Creek")


@pytest.mark.parametrize(("one", "other"), [("Bonfire", "Bon"), ("Theater", "ater"), ("Fire", "")])
def test_only_whole_words_are_dropped(one, other):
    assert name_key(one) != name_key(other)


@pytest.mark.parametrize(
    ("other", "near"),
    [
        *(
            (name, True)
            for name in ("Cedar", "Cedar Cr", "Cedar Crk", "Ceder Creek", "Cedar Creek North")
        ),
        *((name, False) for name in ("Bear Creek", "Creek", "Cedar Creek 2", "Cedar Creek Fire")),
    ],
)
def test_a_name_is_near_if_it_is_cut_short_or_mistyped(other, near):
    assert is_near("Cedar Creek", other) is is_near(other, "Cedar Creek") is near
