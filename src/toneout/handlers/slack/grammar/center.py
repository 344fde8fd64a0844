"""The verbs about the center as a whole."""

from toneout.dispatch.command import Command
from toneout.dispatch.roll_call import StartRollCall
from toneout.handlers.slack.grammar.line import Line, verb


@verb("test", "Send a test page to every officer on duty, and report who answers.", topic="center")
def test(line: Line) -> Command:
    line.nothing_more()
    return StartRollCall()
