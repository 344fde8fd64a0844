"""Text on its way in from Slack, and on its way out."""

import re

_TOKEN = re.compile(r"<([^<>|]*)(?:\|([^<>]*))?>")
_UNWANTED = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u202a-\u202e\u2066-\u2069\ud800-\udfff\ue000\ue001\ufeff]"
)


def tidy(text: str) -> str:
    """One line, without the characters that control a terminal or mark our own mentions."""
    return " ".join(_UNWANTED.sub("", text).split())


def from_slack(text: str) -> str:
    """What the person typed: `<…>` tokens as they looked, then unescaped once."""
    return tidy(unescape(_TOKEN.sub(_as_typed, text)))


def mentioned(text: str) -> tuple[str, ...]:
    return tuple(match[1][1:] for match in _TOKEN.finditer(text) if match[1].startswith("@"))


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def _as_typed(token: re.Match[str]) -> str:
    target, label = token[1], token[2]
    if target[:1] in ("@", "!"):
        return "@" + (label or target[1:]).removeprefix("@")
    if target.startswith("#"):
        return "#" + (label or target[1:])
    return label or re.sub("^(mailto|tel):", "", target)
