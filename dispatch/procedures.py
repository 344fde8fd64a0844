"""Every module that enters rules in the rulebook. A new procedure adds its modules here."""

from importlib import import_module

MODULES = (
    "views.next_up smoke.helping",
    "ledger.resources ledger.reordering ledger.availability views.logbook views.fairness",
    "views.home kernel.daily paging.questions paging.reaching paging.roll_call paging.summons",
    "paging.approvals orders.placing orders.advancing orders.clocks orders.answering",
    "orders.amending orders.cards orders.entry_forms orders.typed routine.handover",
    "routine.evening routine.morning routine.status_form routine.check_ins routine.service",
    "routine.night smoke.level smoke.run_cards smoke.reporting smoke.responding smoke.cards",
    "smoke.sending crews.headcounts crews.calling crews.answering crews.naming",
    "crews.dispatching crews.cards assignments.travel orders.passing_up assignments.teams",
    "assignments.special_orders readiness.levels ledger.priorities readiness.reports_due",
    "views.situation readiness.notifying aircraft.bases aircraft.fires aircraft.tankers",
    "aircraft.flights aircraft.advice",
)

for name in " ".join(MODULES).split():
    import_module(f"dispatch.{name}")
