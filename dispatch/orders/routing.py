"""Choosing what a typed reply is about, among everything open with its writer in any center."""

from dispatch.kernel.command import Command
from dispatch.kernel.messages import button
from dispatch.language.replies import Meaning, read_reply
from dispatch.orders import typed as orders
from dispatch.orders.typed import Topic, TypedAnswer
from dispatch.paging.questions import AskWhat, Question, Typed, TypedCommand


def route(typed: Typed, topics: list[Topic], asked: list[Question]) -> tuple[str | None, Command]:
    """The command, and the center where it runs; None if it concerns none in particular."""
    as_order = orders.interpret(typed, topics)
    where = orders.center_of(as_order, topics)
    fitting = [(question, question.meaning) for question in asked if question.meaning]
    if not fitting and (where or not asked):
        return where, as_order
    if not fitting:
        hints = tuple(f"{question.title}: {question.hint}" for question in asked)
        return asked[0].center, AskWhat(typed, hints, (), max(one.confidant for one in asked))
    # Even "ok", which never accepts an order, may have been meant for an open page.
    is_general = typed.acknowledges or read_reply(typed.text).meaning is not Meaning.UNCLEAR
    rivals = orders.in_question(typed, topics) if is_general else []
    if isinstance(as_order, TypedAnswer) and read_reply(typed.text).order:
        return where, as_order
    if len(fitting) == 1 and (not rivals or read_reply(typed.text).order):
        question, meaning = fitting[0]
        return question.center, TypedCommand(typed, meaning.encode())
    lines = tuple(
        f"For {topic.title}, reply “yes {topic.order}” or “no {topic.order}”." for topic in rivals
    )
    buttons = tuple(button(one.title, meaning, center=one.center) for one, meaning in fitting)
    return fitting[0][0].center, AskWhat(typed, lines, buttons)
