"""Content as Block Kit, always inside Slack's limits, with every user's text kept as text."""

import re
import secrets
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from dispatch.kernel.messages import EVERYONE, Button, Content, Menu, Tone
from dispatch.language.mentions import MENTION, without_mentions
from dispatch.language.words import clip
from dispatch.plan.values import SLACK_ID
from handlers.slack.controls import address
from handlers.slack.text import escape

Block = dict[str, Any]

SECTION_MOST, TEXT_MOST, LABEL_MOST, ELEMENTS_MOST, OPTIONS_MOST = 3000, 3900, 75, 25, 100
BODY_MOST, SECTIONS_MOST, QUESTION_MOST = 9_000, 40, 300
MENTIONS_MOST = 50
ACTION = "act"
_MARKUP = re.compile(r"[*_~`]|:[a-z0-9_+-]+:|^\s*>")
_STYLES = {Tone.GO: "primary", Tone.STOP: "danger"}


def message(content: Content, center: str, *, in_channel: bool = False) -> dict[str, Any]:
    """A phone's notification shows only `text`, so it carries the whole message."""
    ring = _mentions(content.rings) if in_channel else ""
    text = _in_bytes(content.as_text(), TEXT_MOST - len(ring)) + f"\n{ring}" * bool(ring)
    return {"text": text, "blocks": blocks(content, center, ring)}


def blocks(content: Content, center: str, ring: str = "") -> list[Block]:
    """`ring` has a section of its own, since plain text cannot hold a mention."""
    made = [{"type": "section", "text": _text(content.headline, bold=True)}, *_body(content.lines)]
    if content.link:
        made.append(
            {"type": "section", "text": {"type": "mrkdwn", "text": f"<{escape(content.link)}>"}}
        )
    if ring:
        made.append({"type": "section", "text": {"type": "mrkdwn", "text": ring, "verbatim": True}})
    elements = [_button(one, center, n) for n, one in enumerate(content.buttons[:ELEMENTS_MOST])]
    if elements:
        made.append({"type": "actions", "elements": elements})
    if content.menu:
        made.append(_menu(content.menu, center))
    if content.aside:
        made.append({"type": "context", "elements": [_text(content.aside)]})
    return made


def plain(text: str, most: int = SECTION_MOST) -> Block:
    return {"type": "plain_text", "text": fit(without_mentions(text), most), "emoji": False}


def option(text: str) -> Block:
    return {"text": plain(text, LABEL_MOST), "value": text[:LABEL_MOST]}


def fit(text: str, most: int) -> str:
    """Escaped, and cut to `most` characters without splitting an escape."""
    return re.sub(r"&[a-z]{0,3}…$", "…", clip(escape(text), most))


def _mentions(rings: tuple[str, ...]) -> str:
    """An email that Slack could not place cannot be mentioned. If that leaves nobody, all are."""
    users = [one for one in dict.fromkeys(rings) if SLACK_ID.fullmatch(one)]
    if EVERYONE in rings or len(users) > MENTIONS_MOST or (rings and not users):
        return f"<{EVERYONE}>"
    return " ".join(f"<@{user}>" for user in users)


def _in_bytes(text: str, room: int) -> str:
    """Slack has been reported to count an edit's `text` in bytes."""
    most = room
    while len((fitted := fit(text, most)).encode(errors="replace")) > room:
        most = min(most, len(fitted)) * 9 // 10
    return fitted


def _text(text: str, *, bold: bool = False) -> Block:
    """Slack cannot escape its markup, so text that holds any goes as plain text."""
    if _has_markup(text) or len(escape(text)) > SECTION_MOST - 100:
        return plain(text)
    marked = MENTION.sub(r"<@\1>", escape(text))
    return {"type": "mrkdwn", "text": f"*{marked}*" if bold else marked, "verbatim": True}


def _has_markup(text: str) -> bool:
    return any(_MARKUP.search(MENTION.sub("", line)) for line in text.split("\n"))


def _body(lines: tuple[str, ...]) -> Iterator[Block]:
    size = 0
    for count, text in enumerate(_paragraphs(lines)):
        size += len(escape(text))
        if size > BODY_MOST or count == SECTIONS_MOST:
            yield {"type": "section", "text": plain("… There is more than Slack can show.")}
            return
        # Otherwise Slack may fold all but the first few lines behind "Show more".
        yield {"type": "section", "text": _text(text), "expand": True}


def _paragraphs(lines: tuple[str, ...]) -> Iterator[str]:
    for _, alike in groupby(lines, _has_markup):
        text = ""
        for line in alike:
            if text and len(escape(text + line)) > SECTION_MOST - 200:
                yield text
                text = ""
            text = f"{text}\n{line}" if text else line
        yield text


def _button(button: Button, center: str, index: int) -> Block:
    element: Block = {
        "type": "button",
        "action_id": f"{ACTION}-{index}",
        "text": plain(button.label, LABEL_MOST),
        "value": address(button.center or center, button.command, button.seal),
    }
    style = {"style": _STYLES[button.tone]} if button.tone in _STYLES else {}
    if button.confirm:
        element["confirm"] = style | {
            "title": plain("Are you sure?"),
            "text": plain(button.confirm, QUESTION_MOST),
            "confirm": plain("Yes"),
            "deny": plain("Go back"),
        }
    return element | style


def _menu(menu: Menu, center: str) -> Block:
    # An option's value is too short for a command, so the action's ID carries it.
    select = {
        "type": "static_select",
        "action_id": f"{ACTION}-menu {address(center, menu.command, menu.seal)}",
        "placeholder": plain(menu.prompt, 150),
        "options": [option(text) for text in menu.options[:OPTIONS_MOST]],
    }
    # Slack keeps a menu's last choice while its block's ID stays the same.
    return {"type": "actions", "block_id": f"menu-{secrets.token_hex(6)}", "elements": [select]}
