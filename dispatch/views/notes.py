"""The standing conditions that head the board and the Home tab, such as the dispatch level."""

from dispatch.aircraft import flights
from dispatch.crews import headcounts
from dispatch.kernel.center import Center
from dispatch.kernel.messages import Note
from dispatch.readiness import levels
from dispatch.smoke import cards, level

_SOURCES = (headcounts.notes, levels.notes, level.notes, cards.notes, flights.notes)


def board_notes(center: Center) -> list[Note]:
    return [note for source in _SOURCES for note in source(center)]
