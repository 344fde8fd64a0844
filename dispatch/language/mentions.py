"""Naming a person inside plain text, so that no typed text can pass for a mention."""

import re

# Private-use characters set a mention apart. They are stripped from whatever people type.
MENTION = re.compile("\ue000([^\ue001]*)\ue001")


def mention(user: str) -> str:
    return f"\ue000{user}\ue001"


def without_mentions(text: str) -> str:
    return MENTION.sub(r"@\1", text)
