"""One run: a seed, so many steps, and the invariants after each."""

from dispatch.language.refusal import Refusal
from tests.dispatch.whole_center.edits import EditsReverse
from tests.dispatch.whole_center.game import Game
from tests.dispatch.whole_center.invariants import (
    AdviceWorks,
    FairLists,
    PeoplePromisedOnce,
    PromisedOnce,
)
from tests.dispatch.whole_center.paging import EveryPageEnds, OneAnswerOneQuestion
from tests.dispatch.whole_center.renaming import RenamesLeaveNothing
from tests.dispatch.whole_center.steps import NOTHING, STEPS
from tests.dispatch.whole_center.told import OfficersKnow
from tests.dispatch.whole_center.winding_down import NothingLeftOver

INVARIANTS = (
    PromisedOnce,
    PeoplePromisedOnce,
    OfficersKnow,
    FairLists,
    RenamesLeaveNothing,
    NothingLeftOver,
    AdviceWorks,
    EveryPageEnds,
    OneAnswerOneQuestion,
    EditsReverse,
)


def play(seed, steps, invariants=INVARIANTS):
    """Returns the counts of steps, of refused steps, and of each event in the log.

    A step that raises anything but a Refusal fails the run, as does a timer that raises anything.
    """
    game = Game(seed, invariants)
    try:
        while game.counts["steps"] < steps:
            (step,) = game.chance.choices(list(STEPS), list(STEPS.values()))
            result = step(game)
            game.counts["steps"] += result is not NOTHING
            game.counts["refused"] += isinstance(result, Refusal)
            for invariant in game.invariants:
                invariant.after_step()
        for invariant in game.invariants:
            invariant.at_end()
    except Exception as error:
        again = (
            f"python -m tests.dispatch.whole_center --seed {seed} --steps {steps} --each {steps}"
        )
        heading = f"Seed {seed}, after {game.counts['steps']} steps. To repeat it: {again}"
        error.add_note("\n".join((heading, *game.trail)))
        raise
    return game.counts
