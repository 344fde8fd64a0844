"""Reading a typed reply. Only a plain yes or no acts: when in doubt, it is unclear.

A yes may be followed only by a call sign, an order number and courtesies, since anything else may
be a condition. A no may give a reason after a break, as long as the reason does not hedge.
"""

import re
from dataclasses import dataclass
from enum import StrEnum

LONGEST = 300


class Meaning(StrEnum):
    ACCEPT = "accept"
    DECLINE = "decline"
    UNCLEAR = "unclear"


@dataclass(frozen=True)
class Reading:
    meaning: Meaning
    order: int | None = None
    call_sign: str = ""
    """Or a request number, which has the same shape."""
    reason: str = ""


_WE = r"(?:(?:we|i)(?:'ll|'re|'m| will| are| am)? )?"
_IT = r"(?: (?:it|that|this|the order|this one|that one))?"
_YES = (
    r"(?:yes|y|yep|yup|yeah|yea|affirmative|affirm|rolling|:\+1:|:thumbsup:|👍"
    rf"|{_WE}(?:can )?(?:accept(?:ed|ing)?|fill(?:ing)?){_IT}"
    rf"|{_WE}(?:can )?tak(?:e|ing) (?:it|that|this|the order|this one|that one)"
    rf"|will (?:fill|accept){_IT}|will take it)"
)
_NO = (
    r"(?:no can do|no thanks|no thank you|no|n|nope|nah|negative|utf|:-1:|:thumbsdown:|👎"
    rf"|{_WE}(?:have to |will )?(?:declin(?:e|ed|ing)|pass(?:ing)?){_IT}"
    rf"|{_WE}(?:unable to|can't|cant|cannot|can not) (?:fill|take|accept){_IT}|unable)"
)
_ENDS = r"(?![\w'])"
_BREAK = r"[\s,.;!\-–—]*"
_ORDER = r"(?:(?:to|on|for) )?(?:order )?#?(?P<order>[0-9]{1,9})(?![\w:]|[-./][0-9])"
_SIGN = (
    rf"(?:{_WE}(?:sending|send|with|using|use) )?"
    r"(?P<sign>(?!(?:in|at|by|eta|to|on|for|if|no|not|order|after|until|til|about|only|need)\b)"
    r"[a-z]{1,10}[ -]?[0-9]{1,5}[a-z]{0,2})(?![\w:])"
)
_COURTESY = r"(?:thanks|thank you|thx|please|sir|ma'am|sorry|we can|will do|on (?:our|the) way)"
_HEDGE = re.compile(
    r"\b(?:yes|yeah|yep|accept|if|unless|but|maybe|might|may|could|yet|wait|hold|actually|check\w*"
    r"|stand ?by|problem|worries|idea|sure|think|probably|possibly|later|until|minutes?|mins?|sec"
    r"|let me|give me|instead|though|however|except|ignore|disregard|mean|meant|kidding"
    r"|can(?!'| not)|(?:we|i)(?:'ll| will)(?! not)|send(?:ing)?|use|take it|go ahead)\b"
)


def read_reply(text: str) -> Reading:
    if len(text) > LONGEST or re.search(r"[?~]", text):
        return Reading(Meaning.UNCLEAR)
    plain = re.sub(r":skin-tone-\d:|[\U0001f3fb-\U0001f3ff\ufe0f*_`\"“”]", "", text)
    plain = " ".join(re.sub("[‘’ʼ]", "'", plain).split())
    if lead := re.match(r"(?i)#([0-9]{1,9})[\s,:.-]+(.+)", plain):
        plain = re.sub(r"(?i)^(\w+)", rf"\1 #{lead[1]}", lead[2])
    return _as_yes(plain.lower()) or _as_no(plain) or Reading(Meaning.UNCLEAR)


def _as_yes(text: str) -> Reading | None:
    opening = re.match(_YES + _ENDS, text)
    if not opening:
        return None
    part = re.compile(rf"{_BREAK}(?:(?:{_YES}|{_COURTESY}){_ENDS}|{_ORDER}|{_SIGN})")
    position, order, sign = opening.end(), None, ""
    while match := part.match(text, position):
        if (match["order"] and order) or (match["sign"] and sign):
            return None
        order = int(match["order"]) if match["order"] else order
        sign = match["sign"] or sign
        position = match.end()
    if not re.fullmatch(r"[\s.,!]*", text[position:]) or text.endswith(".."):
        return None
    return Reading(Meaning.ACCEPT, order, sign)


def _as_no(text: str) -> Reading | None:
    match = re.fullmatch(
        rf"(?:sorry{_BREAK})?{_NO}{_ENDS}"
        rf"(?:{_BREAK}(?:{_NO}|sorry|thanks|sir){_ENDS}(?= ?(?:[,.;!]|$))){{0,3}}"
        rf"(?: {_ORDER})?"
        r"(?:[.!]*|(?: ?[,.;:!–—]+ ?| -+ ?|-+ | (?=\()| (?=because ))(?P<reason>.+))",
        text,
        re.IGNORECASE,
    )
    if not match or text.endswith("..") or _HEDGE.search((match["reason"] or "").lower()):
        return None
    order = int(match["order"]) if match["order"] else None
    return Reading(Meaning.DECLINE, order, reason=(match["reason"] or "").strip("() "))
