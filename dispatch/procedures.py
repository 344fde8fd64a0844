"""Every module that enters rules in the rulebook. A new procedure adds its modules here."""

from importlib import import_module

MODULES = (
    "resources lists status logbook fairness home",
    "daily questions reaching roll_call summons approvals",
    "orders.placing orders.paging orders.clocks orders.answering orders.amending",
    "orders.cards orders.entry_forms orders.typed",
    "routine.handover routine.evening",
    "routine.morning routine.status_form routine.check_ins routine.service routine.night",
    "response.level response.run_cards response.reporting response.responding response.cards",
    "response.sending",
    "crews.availability crews.calling crews.answering crews.naming crews.dispatching crews.cards",
    "guide.assignments guide.passing guide.teams guide.special_orders guide.readiness",
    "guide.priorities guide.reports_due guide.situation guide.notifying",
    "aircraft.bases aircraft.fires aircraft.tankers aircraft.flights aircraft.advice",
)

for name in " ".join(MODULES).split():
    import_module(f"dispatch.{name}")
