"""Help, made from the same entries as the grammar."""

from dispatch.kernel.messages import Content, say
from dispatch.language.refusal import choose
from handlers.commands.line import VERBS, Line, verb


@verb("help [TOPIC]", "List the commands.", topic="help", example="help orders")
def show_help(line: Line) -> Content:
    topics = sorted(
        {one.topic for one in VERBS.values()} - {"help"}, key=lambda t: (t != "orders", t)
    )
    if not line.words:
        return say(
            "Toneout pages duty officers in rotation. To place an order:",
            "/dispatch order engine for Cedar Creek",
            *(
                f"• {topic}: {', '.join(one.name for one in VERBS.values() if one.topic == topic)}"
                for topic in topics
            ),
            "/dispatch help TOPIC says more. Outside a center's channel, add center: CODE.",
        )
    asked = choose("help topic", line.words, dict.fromkeys([*topics, *VERBS]))
    verbs = [one for one in VERBS.values() if one.topic == asked] or [VERBS[asked]]
    return say(f"Help: {asked}", *(f"/dispatch {one.usage}\n    {one.about}" for one in verbs))
