"""The one reader: typed words to a command, a question with buttons, or a refusal."""

import re
from dataclasses import dataclass, replace

from dispatch.kernel.center import Center
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Content, Doubt, Tone, button, say
from dispatch.kernel.rulebook import Role
from dispatch.language.refusal import Refusal, near_matches
from dispatch.language.words import clip, series
from dispatch.ledger.duty import require_role
from dispatch.rehearsing import rehearse
from handlers.commands.finding_verbs import Lead, leads
from handlers.commands.grammar import VERBS, Meaning
from handlers.commands.leftovers import account_for
from handlers.commands.line import Instead, Line
from handlers.commands.wording import split

LONGEST = 2500
MOST_READINGS = 8
LONGEST_BUTTON = 1800
"""Characters of a command. Slack allows a button's value 2,000."""
_CENTER = re.compile(r"(?i)[\"“][^\"“”]*[\"”]|(?<![^\s,;])center ?[:=] ?([^\s,;]+)")


@dataclass(frozen=True)
class Reading:
    meaning: Meaning
    words: str
    """The command in standard words."""
    doubts: tuple[str, ...] = ()
    is_question: bool = False


class NoVerb(Refusal):
    """The words do not look like a command at all."""


class Unread(Doubt):
    """No reading was found. Its one button, if it has any, opens a form."""


def center_named(text: str) -> str:
    """The value of `center:`, which must be known before the rest can be read."""
    return next(filter(None, (found[1] for found in _CENTER.finditer(text))), "")


def read(center: Center, slash: str, text: str, mentions: tuple[str, ...] = ()) -> Reading:
    """`/dispatch VERB …`, or `/VERB …` for a verb with a command of its own.

    It returns only a reading that is sure. It raises Doubt with a button for each likely one that
    would work, and Refusal if there is none.
    """
    if len(text) > LONGEST:
        raise Refusal(f"A command is at most {LONGEST:,} characters. Shorten it.")
    if slash.removeprefix("/") in VERBS:
        text = f"{slash[1:]} {text}"
    text = _CENTER.sub(lambda found: "" if found[1] else found[0], text).strip(" ,;") or "help"
    if text.lower().partition(" ")[0] not in ("help", "locate"):
        require_role(center, Role.KNOWN)  # A refusal or a suggestion would show the center's work.
    refusals: list[Refusal] = []
    for lead in leads(center, text):
        try:
            return _chosen(center, _readings(center, lead, mentions))
        except Refusal as refusal:
            if isinstance(refusal, Doubt) and not isinstance(refusal, Unread):
                lines = (*refusal.content.lines, *filter(None, [_if_grave(center, text)]))
                raise Doubt(replace(refusal.content, lines=lines)) from None
            refusals += [refusal] * bool(lead.said_as and not lead.doubt)
    if advice := _if_grave(center, text):
        raise NoVerb(f"Nothing is recorded. {advice}")
    if refusals:
        raise refusals[0]
    word = text.split()[0]
    guess = "".join(f" Did you mean {one}?" for one in near_matches(word, VERBS, 0.8, most=1))
    raise NoVerb(f"“{clip(word, 40)}” is not a command.{guess} /dispatch help lists them.")


def _if_grave(center: Center, text: str) -> str:
    if not re.search(r"(?i)\b(mayday|crash(ed)?|accident|rollover|injur\w+|hard landing)\b", text):
        return ""
    rosters = series((f"notify {one}" for one in center.plan.rosters), "or", 5)
    return "In an emergency, use the phone" + f", and {rosters}" * bool(rosters) + "."


def _readings(center: Center, lead: Lead, mentions: tuple[str, ...]) -> list[Reading]:
    """One for each way through the verb's choices. Raises the first refusal if there is none."""
    verb, text = lead.verb, lead.rest
    readings: list[Reading] = []
    refusals: list[Refusal] = []
    ways: list[tuple[tuple[int, ...], bool]] = [((), False)]
    for path, is_literal in ways:
        wording = split(verb, text, forgiving=verb.name == "smoke")
        line = Line(center, text, wording, verb, lead.said_as, mentions, path)
        line.is_literal = is_literal
        try:
            readings.append(_reading(line, lead.doubt))
        except Instead as other:
            return _readings(
                center,
                replace(lead, verb=VERBS[other.name], doubt=lead.doubt or other.doubt),
                mentions,
            )
        except Refusal as refusal:
            refusals.append(Unread(say(refusal.text, buttons=filter(None, [line.form]))))
        taken = (*path, *[0] * len(line.forks))
        for fork in range(len(path), len(line.forks)) if len(ways) < MOST_READINGS else ():
            ways += [((*taken[:fork], other), is_literal) for other in range(1, line.forks[fork])]
        if not (path or is_literal) and line.cuts_a_name and readings and readings[0].doubts:
            ways.append(((), True))
    if not readings:
        raise refusals[0]
    return readings


def _reading(line: Line, doubt: str) -> Reading:
    meaning = account_for(line, line.verb.read(line))
    if doubt or line.is_literal or not (line.said_as or line.is_plain):
        line.doubt(doubt)
    is_free_text = "" in line.verb.free_text or line.verb.name == "smoke"
    is_question = line.text.endswith("?") and not (line.words[-1].under or is_free_text)
    return Reading(meaning, line.understood, tuple(line.doubts), is_question)


def _chosen(center: Center, readings: list[Reading]) -> Reading:
    first = readings[0]
    if len(readings) == 1 and not (first.doubts or first.is_question):
        return first
    working: dict[str, Reading] = {}
    refusals: list[Refusal] = []
    for one in readings:
        if isinstance(one.meaning, Content):
            return one
        result = rehearse(center, one.meaning)
        if result.refusal:
            refusals.append(result.refusal)
        elif len(readings) == 1 and not one.doubts and not result.has_effect:
            return one
        elif len(encoded := one.meaning.encode()) <= LONGEST_BUTTON:
            working.setdefault(encoded, one)
    why = next(filter(None, first.doubts), "")
    if not working:
        cause = refusals[0].text if refusals else "Shorten it, or put each name in quotes."
        raise Unread(say(f"{why} Read as “{clip(first.words, 200)}”: {cause}".strip()))
    offers = list(working.values())
    question = "Did you mean this?" if len(offers) == 1 else "Which did you mean?"
    raise Doubt(
        say(
            f"Nothing is changed yet. {question}",
            why,
            *(f"• {one.words}" for one in offers),
            buttons=[
                button(label, one.meaning, Tone.PLAIN if n else Tone.GO)
                for n, (one, label) in enumerate(zip(offers, _labels(offers), strict=True))
                if isinstance(one.meaning, Command)
            ],
        )
    )


def _labels(offers: list[Reading]) -> list[str]:
    """Cut to fit a button, they must still differ."""
    labels = [clip(f"Yes, {one.words}", 75) for one in offers]
    if len(set(labels)) < len(labels):
        labels = [clip(f"Yes, ({n}) {one.words}", 75) for n, one in enumerate(offers, 1)]
    return labels
