import pytest

from dispatch.language.replies import Meaning, Reading, read_reply

ACCEPTS = """YES|y.|Yup!|Accepted, thanks|we can fill it|I’ll take it|will take it|_affirmative_
:+1::skin-tone-3:|yes sir|yes, we'll send E 611|yes #12|#12 yes|fill with engine 31|yes yes
sure|send 611|E-611 can go|roger, sending 611|yes, leaving in 20|Y7|7 yes|yes use the T3"""
DECLINES = """NO|n.|Nope, sorry|we'll pass|declined|utf|we cannot fill|sorry, can't fill|no thanks
Negative. Crew timed out|no; pump is down|decline (no relief driver)|no 12
no because we are at drawdown
no - can't spare it|unable to fill, no driver|neg|can't|not tonight|no short staffed"""
UNCLEAR = """|okay|roger|got it|no worries|No, problem|no?|no...|not sure|no word yet
nobody here|north fork
no, wait|no, yes|no, but ask me in an hour|no, we can take it|no - checking|yes but not until 1800
yes, in 2 hours|yes tomorrow|yes at 1400|yes, if it is local|yes E-411 or E-412|yes E-411 E-412
~yes~
yes we have no engines|accept?|filling up the tank|pass me the details|can't fill until noon|y not
passing through Bly|take|can fill maybe|yes 1 2|no signal here|negative contact|👀
no, 611 is available|no, how about 611|no, we have a type 6|no, E-611|not sure|sure?|send help"""


def cases(text):
    return text.replace("\n", "|").split("|")


@pytest.mark.parametrize(
    ("meaning", "texts"),
    [(Meaning.ACCEPT, ACCEPTS), (Meaning.DECLINE, DECLINES), (Meaning.UNCLEAR, UNCLEAR)],
)
def test_only_a_plain_yes_or_no_acts(meaning, texts):
    assert [text for text in cases(texts) if read_reply(text).meaning is not meaning] == []


def test_the_order_call_sign_and_reason_are_picked_out():
    assert read_reply("Yes to #12, sending E411") == Reading(Meaning.ACCEPT, 12, "e411")
    assert read_reply("no 12, Engine is down") == Reading(
        Meaning.DECLINE, 12, reason="Engine is down"
    )
