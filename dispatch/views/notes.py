"""The standing conditions that head the board and the Home tab, such as the dispatch level."""

from collections.abc import Callable, Iterable

from dispatch.kernel.center import Center
from dispatch.kernel.messages import Note

Notes = Callable[[Center], Iterable[Note]]
_SOURCES: list[Notes] = []


def on_board(source: Notes) -> Notes:
    """Enters a source of notes. The board is on a wall: they must hold nothing personal."""
    _SOURCES.append(source)
    return source


def board_notes(center: Center) -> list[Note]:
    return [note for source in _SOURCES for note in source(center)]
