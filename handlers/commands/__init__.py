"""Typed words to commands, read against the center's own vocabulary. Nothing here knows of Slack.

`reader` finds the verb and weighs its readings. Each module of verbs takes what it needs from a
`Line`, by the recognizers in `things`, `names`, `wants` and `naming_orders`.
"""

from handlers.commands import verbs
from handlers.commands.grammar import VERBS
from handlers.commands.reader import LONGEST, NoVerb, Reading, Unread, center_named, read

__all__ = ["LONGEST", "VERBS", "NoVerb", "Reading", "Unread", "center_named", "read", "verbs"]
