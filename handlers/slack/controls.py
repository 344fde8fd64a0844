"""What a button, menu or form carries, so that one listener can serve them all."""

import re
from dataclasses import dataclass, replace
from typing import Any

from dispatch.kernel.command import Command, Submission
from dispatch.language.refusal import Refusal
from dispatch.paging.questions import Typed

_ADDRESS = re.compile(r"(?P<center>[^:]*?)(?:~(?P<seal>[0-9a-f.]+))?:(?P<command>.*)", re.DOTALL)
_UNKNOWN = "That button no longer works. /dispatch help lists the commands."


@dataclass(frozen=True)
class Addressed:
    center: str
    command: Command
    seal: str


def address(center: str, command: str, seal: str) -> str:
    return f"{center}~{seal}:{command}" if seal else f"{center}:{command}"


def addressed(text: str, entries: dict[str, str]) -> Addressed:
    """A client could send any text, so it may not say what was typed, or when it was sent."""
    found = _ADDRESS.fullmatch(text)
    if not found:
        raise Refusal(_UNKNOWN)
    try:
        command = Command.decode(found["command"])
    except ValueError:
        raise Refusal(_UNKNOWN) from None
    if any(isinstance(value, Typed) for value in vars(command).values()):
        raise Refusal(_UNKNOWN)
    changes: dict[str, Any] = {"at": None} if "at" in vars(command) else {}
    if isinstance(command, Submission):
        changes["entries"] = {**command.entries, **entries}
    return Addressed(found["center"], replace(command, **changes), found["seal"] or "")
