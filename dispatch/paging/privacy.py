"""Typed words that may hold personal details go to a dispatcher, never the channel or the log."""

from collections.abc import Callable

from dispatch.kernel.center import Center
from dispatch.language.replies import Meaning
from dispatch.paging.questions import Typed

Confiding = Callable[[Center, Typed], str]
_CONFIDING: list[Confiding] = []


def confides(function: Confiding) -> Confiding:
    """It names the dispatcher who alone should see the actor's words, or nobody."""
    _CONFIDING.append(function)
    return function


def confidant(center: Center, typed: Typed) -> str:
    """Empty if anyone may see the words. Anyone may see a plain yes or no."""
    reading = typed.reading
    is_plain = reading.meaning is Meaning.ACCEPT or (
        reading.meaning is Meaning.DECLINE and not reading.reason
    )
    if is_plain or typed.is_courtesy:
        return ""
    return next(filter(None, (ask(center, typed) for ask in _CONFIDING)), "")
