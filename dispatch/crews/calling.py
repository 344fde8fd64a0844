"""Running a call: paging for what is owed, its clocks, and its end."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from dispatch.crews.allotment import Share, Source, allot
from dispatch.crews.cards import ask_content
from dispatch.crews.model import (
    Ask,
    CallStage,
    CommitCrew,
    CrewCall,
    CrewReceipt,
    Worked,
    find_call,
)
from dispatch.crews.standard import missing
from dispatch.kernel.center import Center
from dispatch.kernel.messages import Content, Tone, Urgency, button, say
from dispatch.kernel.rulebook import Role, rule, timer
from dispatch.language.words import series
from dispatch.ledger.duty import contact, officers, on_duty, tell_on_duty
from dispatch.paging.reaching import send_outside
from dispatch.plan.crew import CrewDuty

LEAST_TIME = timedelta(minutes=3)
"""What is left of a window when a page is replaced by one that asks for more."""


def reallot(center: Center, call: CrewCall) -> CrewCall:
    """Work out what each unit now owes, and page those who have not seen all of it."""
    while True:
        owed = allot(call.sources, call.rules, call.trainees, pass_down=not call.ad_hoc)
        short = [one for one in call.sources if not one.given.covers(owed[one.unit])]
        vacant = next((one for one in short if not on_duty(center, one.unit)), None)
        if vacant is None:
            break
        call = lose(center, call, vacant.unit, "nobody is on duty")
    for ask in call.open_asks:
        if ask.unit not in (one.unit for one in short):
            call = call.with_ask(replace(ask, ending="no answer is needed now", remind_at=None))
    for source in short:
        call = _page(center, call, source, owed[source.unit])
    _alert_if_left_short(center, call)
    return center.put(replace(call, owed=owed))


def _alert_if_left_short(center: Center, call: CrewCall) -> None:
    """Before the commitment, the order's deadline does this."""
    before = center.before(call)
    if call.stage is CallStage.COMMITTED and before and not call.open_asks:
        short = missing(call)
        if short and (before.open_asks or short != missing(before)):
            headline = f"The crew committed to {call.title} is short, and nobody is left to ask"
            center.tell_dispatch(say(headline, f"It needs {series(short)}. Tell the incident."))


def announce_if_whole(center: Center, call: CrewCall) -> CrewCall:
    before = center.before(call)
    if call.stage is CallStage.CALLING and not missing(call) and before and missing(before):
        commit = [button("Commit", CommitCrew(call.order), Tone.GO)]
        center.tell_dispatch(
            say(
                f"The crew for {call.title} now meets the Type {call.type} standard", buttons=commit
            )
        )
    return call


def _page(center: Center, call: CrewCall, source: Source, share: Share) -> CrewCall:
    officer, last = on_duty(center, source.unit) or "", call.last_ask(source.unit)
    answer_by = center.now + call.window
    if last and not last.ending:
        if last.share.covers(share):
            officers_now = tuple(dict.fromkeys((*last.officers, officer)))
            return call.with_ask(replace(last, share=share, officers=officers_now))
        call = call.with_ask(replace(last, ending="there is a newer page below", remind_at=None))
        answer_by = min(answer_by, max(last.answer_by, center.now + LEAST_TIME))
    if call.stage is CallStage.CALLING and call.deadline > center.now:
        answer_by = min(answer_by, call.deadline)
    center.log("crew", f"Asked {source.unit} for {share}", order=call.order, unit=source.unit)
    remind_at = center.now + (answer_by - center.now) / 2
    serial = len(call.asks) + 1
    return call.with_ask(
        Ask(
            serial,
            source.unit,
            share,
            (officer,),
            center.now,
            answer_by,
            remind_at,
            bool(source.given),
        )
    )


def lose(center: Center, call: CrewCall, unit: str, why: str) -> CrewCall:
    """An unreachable unit keeps what it has accepted, and loses its place for this call only."""
    source = call.source(unit)
    if (ask := call.last_ask(unit)) and not ask.ending:
        call = call.with_ask(replace(ask, ending=why, remind_at=None))
    center.log("crew", f"{unit} loses its place in this call: {why}", order=call.order, unit=unit)
    center.tell_dispatch(
        say(f"Crew call #{call.order} has gone past {contact(center, unit)}: {why}")
    )
    source = replace(source, limit=source.given.seats, refused=tuple(CrewDuty))
    return replace(call.with_source(source), unreached=(*call.unreached, unit))


def readmit(call: CrewCall, unit: str) -> CrewCall:
    """It may be asked again, after the districts that kept their places."""
    source = replace(call.source(unit), limit=None, refused=(), is_outside=True)
    return replace(
        call.with_source(source), unreached=tuple(one for one in call.unreached if one != unit)
    )


@timer(CrewCall)
def call_due(center: Center, call: CrewCall) -> None:
    if call.ask_worked_at and call.ask_worked_at <= center.now:
        call = replace(
            call,
            ask_worked_at=call.ask_worked_at
            + timedelta(days=1) * ((center.now - call.ask_worked_at).days + 1),
        )
        buttons = [
            button("Worked a shift", Worked(call.order), Tone.GO),
            button("Never worked", Worked(call.order, False)),
        ]
        center.tell_dispatch(
            say(
                f"Has the crew on {call.title} worked a shift?",
                "The list moves only if it has.",
                buttons=buttons,
            )
        )
    is_over = call.stage is CallStage.CALLING and call.deadline <= center.now
    is_asking = bool(call.open_asks)
    for ask in call.open_asks:
        if is_over:  # The order's own timer decides what comes of it.
            call = call.with_ask(replace(ask, ending="the time ran out", remind_at=None))
        elif ask.answer_by <= center.now:
            outage = center.missed(ask.answer_by)
            call = lose(
                center,
                call,
                ask.unit,
                "its time ran out in an outage" if outage else "no answer in time",
            )
        elif ask.remind_at and ask.remind_at <= center.now:
            everyone = tuple(dict.fromkeys((*ask.officers, *officers(center, ask.unit))))
            for officer in everyone:
                send_outside(
                    center,
                    officer,
                    ask_content(center.plan, call, ask),
                    "reminder" if officer == everyone[0] else None,
                )
            center.tell(
                ask.officers[-1],
                say(
                    f"Reminder: answer the crew call for {call.title} by "
                    f"{center.plan.time(ask.answer_by)}"
                ),
            )
            call = call.with_ask(replace(ask, remind_at=None, officers=everyone))
    if is_over or not is_asking:
        center.put(call)
    else:
        reallot(center, call)


@rule(CrewReceipt, Role.BOT)
def crew_receipt(center: Center, receipt: CrewReceipt) -> None:
    call = find_call(center, receipt.order, live=False)
    ask = call.asks[receipt.ask - 1]
    if receipt.error and not ask.ending:
        reallot(
            center, lose(center, call, ask.unit, f"its page was not delivered ({receipt.error})")
        )


def end(center: Center, call: CrewCall, why: str, *, stand_down: bool = True) -> CrewCall:
    waiting = [ask.unit for ask in call.open_asks]
    for ask in call.open_asks:
        call = call.with_ask(replace(ask, ending=why, remind_at=None))
    if stand_down:
        tell_units(
            center,
            call,
            say(
                f"Stand down: no crew goes to {call.title}",
                f"{why[0].upper()}{why[1:]}. The list does not move.",
            ),
            waiting,
        )
    return center.put(
        replace(call, stage=CallStage.ENDED, ending=why, ended_at=center.now, ask_worked_at=None)
    )


def tell_units(center: Center, call: CrewCall, news: Content, also: Collection[str] = ()) -> None:
    units = (one.unit for one in call.sources if one.given or one.unit in also)
    tell_on_duty(center, units, news, Urgency.PAGE)
