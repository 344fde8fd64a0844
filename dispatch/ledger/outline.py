"""The plan that a center last adopted, in enough detail to say what the next one changes."""

from dataclasses import dataclass, field
from datetime import timedelta

from dispatch.kernel.record import Record

GRACE = timedelta(days=1)
"""What an edit takes out of the plan has its place again if it is back within this."""

Settings = dict[str, str]
"""A digest of each key's value. No address outside Slack goes into one."""


@dataclass(frozen=True)
class Outline(Record):
    channel: str
    centers: tuple[str, ...] = ()
    settings: Settings = field(default_factory=dict)
    units: dict[str, Settings] = field(default_factory=dict)
    lists: dict[str, Settings] = field(default_factory=dict)
    resources: dict[str, Settings] = field(default_factory=dict)
    people: dict[str, Settings] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    """Of the people."""
    renames: int = 0
    """How many of the center's renames have been summed up."""
