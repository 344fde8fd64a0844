"""What a typed reply could be answering.

A procedure that asks a person something yields a `Question` for as long as it waits. The question
says what the typed words would mean to it, and `routing` chooses among them.
"""

import re
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum

from dispatch.kernel.command import Command
from dispatch.language.replies import Reading, read_reply

_HEARD = r"ok(ay)?|copy( that)?|copied|got it|received|ack(nowledged?)?|roger|10-4|here"
_WE = r"(we(['’]re| are)? |[a-z]+[ -]?\d+ (is )?)?"
MOVING = r"rolling|en ?route|responding|on (my|our|the|its) way|leaving( now)?|heading out"
PROGRESS = rf"{MOVING}|on scene|arrived|at scene"


@dataclass(frozen=True)
class Typed:
    text: str
    at: datetime
    thread: str = ""
    thread_key: str = ""
    """The key of the bot's message that heads the thread, if it has one."""
    edited: bool = False
    is_voice: bool = False
    """A voice clip. `text` is whatever came with it, and is never acted on."""
    is_stray: bool = False
    """The thread's head is unknown. After a restore, it may be a page for something lost."""

    @property
    def can_act(self) -> bool:
        return not (self.edited or self.is_voice)

    @property
    def reading(self) -> Reading:
        return read_reply(self.text if self.can_act else "")

    @property
    def tells_progress(self) -> bool:
        """It begins with word of how a resource is getting on."""
        return (
            self.can_act
            and re.match(rf"{_WE}({PROGRESS})\b", self.text.strip().lower()) is not None
        )

    def says(self, pattern: str) -> bool:
        words = re.sub(r"(,? thanks?( you)?)?[.!]*$", "", self.text.strip().lower())
        return self.can_act and re.fullmatch(pattern, words) is not None

    @property
    def acknowledges(self) -> bool:
        return self.says(rf"{_HEARD}|yes|y|:\+1:(:skin-tone-\d:)?")


class Weight(IntEnum):
    """How strongly a question bids for the words. Only the strongest are considered."""

    FAINT = 1
    """It ran out a while ago, or takes whatever nothing else does."""
    OPEN = 2
    LIKELY = 3
    """The words name one of its unit's resources, or can be little else."""
    NAMED = 4


@dataclass(frozen=True)
class Question:
    key: str
    """The key of the message that asks it."""
    title: str
    asked_at: datetime
    meaning: Command | None
    hint: str
    """How to answer, for when the words meant nothing."""
    label: str = ""
    """For its button, if not the title."""
    weight: Weight = Weight.OPEN
    might_mean: bool = False
    """The words could be meant for it, though they would not answer it."""
    takes_any_words: bool = False
    """It only passes them on, so words that are a command are not for it."""
    matter: str = ""
    """Questions of one matter take the same answer, so only the first is considered."""
    order: int | None = None
    began_by: str = ""
    center: str = ""
    confidant: str = ""
    """Unclear words may hold personal details, so they go to this dispatcher, not the channel."""
