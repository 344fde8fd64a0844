"""Every module that enters rules in the rulebook, and the order in which their steps run.

A new procedure adds its modules to `MODULES`, and its steps to the lists below.
"""

from collections.abc import Callable, Iterable
from functools import partial

from dispatch.aircraft import advice, bases, fires, flights, tankers
from dispatch.assignments import special_orders, teams, travel
from dispatch.crews import answering as crew_answering
from dispatch.crews import calling, dispatching, headcounts, naming
from dispatch.crews import cards as crew_cards
from dispatch.kernel import daily
from dispatch.kernel.center import Center
from dispatch.ledger import availability, priorities, reordering, resources
from dispatch.orders import (
    advancing,
    amending,
    answering,
    cards,
    clocks,
    entry_forms,
    passing_up,
    placing,
    typed,
)
from dispatch.paging import approvals, reaching, roll_call, summons
from dispatch.paging.questions import Question, Typed
from dispatch.readiness import levels, notifying, reports_due
from dispatch.routine import check_ins, evening, handover, morning, night, service, status_form
from dispatch.smoke import cards as smoke_cards
from dispatch.smoke import helping, level, reporting, responding, run_cards, sending
from dispatch.views import fairness, home, logbook, next_up, situation

MODULES = (
    *(availability, priorities, reordering, resources),
    *(approvals, reaching, roll_call, summons),
    *(amending, answering, cards, clocks, entry_forms, passing_up, placing, typed),
    *(advice, bases, fires, flights, tankers),
    *(special_orders, teams, travel),
    *(calling, crew_answering, crew_cards, dispatching, headcounts, naming),
    *(levels, notifying, reports_due),
    *(check_ins, evening, handover, morning, night, service, status_form),
    *(helping, level, reporting, responding, run_cards, sending, smoke_cards),
    *(fairness, home, logbook, next_up, situation),
)

CHORES = (
    headcounts.ask,
    headcounts.deadline,
    morning.ask,
    morning.deadline,
    service.opening_time,
    service.closing_time,
    evening.ask,
    level.observe,
    reports_due.remind,
    situation.prepare,
    tankers.prompt_release,
)

ADOPTING: tuple[Callable[[Center], None], ...] = (
    handover.adopt_duty,
    resources.adopt_resources,
    partial(daily.schedule, order=CHORES),
    reordering.adopt_lists,
)
"""These run at start, and whenever the plan changes."""

SETTLING: tuple[Callable[[Center], None], ...] = (
    advancing.advance_orders,
    morning.keep_questions_current,
    travel.follow_fills,
    levels.watch_minimums,
    clocks.keep_rolling_current,
    evening.keep_evening_current,
    sending.offer_what_is_free,
    sending.follow_refusals,
    calling.follow_orders,
    passing_up.follow_passes,
    teams.follow_teams,
    reports_due.count_resources,
    bases.keep_lines,
    advice.advise,
)
"""These run after each rule that changes something, in its transaction.

Orders move first, because the other steps read the fills and pages that they leave.
"""

ASKING: tuple[Callable[[Center, Typed], Iterable[Question]], ...] = (
    headcounts.questions,
    approvals.questions,
    morning.questions,
    summons.questions,
    roll_call.questions,
    evening.questions,
    responding.questions,
    crew_answering.questions,
)
"""Each yields what it is waiting to hear from the center's actor."""
