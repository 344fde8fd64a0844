"""Commands made at random: from any words at all, and from known parts."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content
from dispatch.language.refusal import Refusal
from dispatch.ledger.availability import SetStatus
from dispatch.ledger.several import all_of
from dispatch.orders.commands import PlaceOrder
from dispatch.orders.parts import Want
from dispatch.plan.resources import Status
from handlers.commands import VERBS
from tests.table import Table, every_word

WORDS = [*VERBS, *sorted({f"{one}:" for verb in VERBS.values() for one in verb.options})]
WORDS += ["for", "to", "type", "because", "yes", "no", "top", "until", "from", "E-411", "<@U1|x>"]
WORDS += ["0", "1", "-3", "٣", "²", "99999999999", "#1", "2460", "25:00", '"', "“", "<", ",", ":"]
WORDS += [
    "engine",
    "Ash",
    "LVW",
    "and",
    "at",
    "1400",
    "oos",
    "H-506",
    "eta",
    "fire",
    "(",
    "?",
    "T3",
]
BUSY = Table(every_word(), "order engine for Ash", "smoke Estes", "flight H-506 to Ash eta 1400")


@settings(max_examples=1000)
@given(
    st.sampled_from(["", *sorted(VERBS)]),
    st.lists(st.sampled_from(WORDS) | st.text(max_size=8), max_size=9).map(" ".join),
)
def test_any_command_gives_a_meaning_or_a_refusal(verb, words):
    try:
        meaning = BUSY.read(f"{verb} {words}").meaning
        if not isinstance(meaning, Content):
            assert Command.decode(meaning.encode()) == meaning
            BUSY.try_out(meaning, BUSY.dispatcher)
    except Refusal as refusal:
        assert refusal.text.strip()  # noqa: PT017


NAMES = ("Ash", "Sage Hen", "Highway 31", "Road 660", "Two Buttes", "Gerber Rim", "Foam Creek")
TERMS = {
    "types": [
        (("6",), ("T6", "type 6", "Type VI", "t-6", "type: 6")),
        (("3", "4"), ("type 3 or 4", "T3/T4")),
    ],
    "needs": [
        (("4x4",), ("4x4", "4WD", "with 4wd", "must be 4x4")),
        (("foam",), ("w/ foam", "foam")),
    ],
    "agency": [
        ("USFS", ("FS", "USFS only", "agency: Forest Service")),
        ("BLM", ("from BLM", "blm")),
    ],
    "unit": [("PAI", ("from Paisley", "unit: pai", "PAI")), ("SLK", ("from Silver Lake",))],
    "needed": [("1800", ("by 1800", "needed 1800")), ("tomorrow 0600", ("tomorrow 0600",))],
    "number": [("OR-FWF-260112", ("OR-FWF-260112", "number: OR-FWF-260112"))],
}


def an_order(chance):
    want, before, after = Want("engine", chance.choice(NAMES)), [], []
    for name in chance.sample(sorted(TERMS), chance.randint(0, 3)):
        value, spellings = chance.choice(TERMS[name])
        want = Want(**vars(want) | {name: value})
        chance.choice((before, after, after)).append(chance.choice(spellings))
    count = chance.choice((1, 1, 2, 3))
    what = [chance.choice(("engine", "eng", "Engines")), *before]
    chance.shuffle(what)
    if count > 1 and chance.random() < 0.3:
        after.append(f"x{count}")
    elif count > 1:
        what.insert(0, chance.choice((str(count), {2: "two", 3: "three"}[count])))
    tail = chance.choice((" ", ", ")).join((want.incident, *after))
    return f"order {' '.join(what)} {chance.choice(('for', 'for', 'to'))} {tail}", PlaceOrder(
        want, count
    )


def a_status(chance):
    numbers = chance.sample((411, 412, 951, 321), chance.choice((1, 1, 2, 3)))
    signs = [chance.choice(("E-{}", "e{}", "{}", "engine {}", "ENG-{}")).format(n) for n in numbers]
    status, spellings = chance.choice(
        (
            (Status.OUT_OF_SERVICE, ("OOS", "is down", "out of service")),
            (Status.UNAVAILABLE, ("unavail", "not available")),
        )
    )
    until = chance.choice(("", "1500", "Fri 0800"))
    words = f"{chance.choice((' and ', ', ', ' + ', ' / ')).join(signs)} {chance.choice(spellings)}"
    words += f" {chance.choice(('until', 'til', 'until:'))} {until}" * bool(until)
    meaning = all_of([SetStatus(f"E-{n}", status, until) for n in numbers])
    return chance.choice(("status ", "")) + words, meaning


@pytest.mark.parametrize("make", [an_order, a_status])
def test_known_parts_read_back_as_those_parts_or_change_nothing(make):
    chance, table, understood = Random(14), Table("lakeview"), 0
    for _ in range(1000):
        typed, meant = make(chance)
        try:
            meaning = table.read(typed).meaning
        except Refusal:
            continue
        assert meaning == meant, typed
        understood += 1
    assert understood > 850
