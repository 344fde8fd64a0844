"""Every module that enters rules in the rulebook. A new procedure adds a line here."""

from toneout.dispatch import lists, logbook, questions, reaching, roll_call, status
from toneout.dispatch.orders import (
    amending,
    answering,
    cards,
    clocks,
    entry_forms,
    paging,
    placing,
    typed,
)

__all__ = [
    "amending",
    "answering",
    "cards",
    "clocks",
    "entry_forms",
    "lists",
    "logbook",
    "paging",
    "placing",
    "questions",
    "reaching",
    "roll_call",
    "status",
    "typed",
]
