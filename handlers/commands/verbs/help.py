"""Help, made from the same entries as the grammar. It shows only what this person can use here."""

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content, say
from dispatch.language.refusal import choose
from dispatch.ledger.duty import is_dispatcher, units_of
from handlers.commands.grammar import VERBS, Verb, verb
from handlers.commands.line import Line


def is_offered(center: Center, one: Verb) -> bool:
    is_officer = not is_dispatcher(center) and bool(units_of(center, center.actor))
    is_on = not one.section or getattr(center.plan, one.section)
    return bool(is_on) and not (one.for_dispatch and is_officer)


@verb("help [TOPIC]", "List the commands.", topic="help", example="help orders", also="commands")
def show_help(line: Line) -> Content:
    offered = [one for one in VERBS.values() if is_offered(line.center, one)]
    topics = sorted({one.topic for one in offered} - {"help"}, key=lambda t: (t != "orders", t))
    if line.is_bare:
        may_order = VERBS["order"] in offered
        return say(
            "Toneout pages duty officers in rotation. "
            + ("To place an order:" if may_order else "To set a resource's status:"),
            f"/dispatch {VERBS['order' if may_order else 'status'].example}",
            *(
                f"• {topic}: {', '.join(one.name for one in offered if one.topic == topic)}"
                for topic in topics
            ),
            "/dispatch help TOPIC says more. Outside a center's channel, add center: CODE.",
            "A command also works as a direct message to Toneout, without /dispatch.",
        )
    every = dict.fromkeys([*topics, *(one.topic for one in VERBS.values()), *VERBS])
    asked = choose("help topic", line.rest("with, on, for"), every)
    verbs = [one for one in offered if one.topic == asked] or [
        one for one in offered if one.name == asked
    ]
    if not verbs:
        return say(f"{asked} is off at {line.center.plan.code}, or is for its dispatchers alone.")
    return say(f"Help: {asked}", *(f"/dispatch {one.usage}\n    {one.about}" for one in verbs))
