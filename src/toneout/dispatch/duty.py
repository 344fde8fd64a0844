"""Who answers for a unit, and who may do what."""

from toneout.dispatch.center import BOT, Center
from toneout.dispatch.refusal import Refusal
from toneout.dispatch.rulebook import Role
from toneout.dispatch.words import series


def officers(center: Center, unit: str) -> list[str]:
    """The unit's duty officers: first the one on duty, then the backups."""
    planned = center.plan.units.get(unit)
    return [person.id for person in planned.duty_officers] if planned else []


def on_duty(center: Center, unit: str) -> str | None:
    return next(iter(officers(center, unit)), None)


def units_of(center: Center, user: str) -> list[str]:
    return [unit for unit in center.plan.units if user in officers(center, unit)]


def is_dispatcher(center: Center) -> bool:
    return any(person.id == center.actor for person in center.plan.dispatchers)


def require_role(center: Center, role: Role) -> None:
    if role is Role.BOT:
        if center.actor != BOT:
            raise Refusal("Only Toneout itself can do that.")
    elif role is Role.KNOWN and center.actor in center.plan.people:
        return
    elif not is_dispatcher(center):
        if not units_of(center, center.actor):
            raise Refusal(
                f"Sorry, only {center.plan.code}'s dispatchers and duty officers can do that. "
                "If you should be one, ask the center manager to add you to the plan."
            )
        if role is Role.DISPATCHER:
            raise Refusal(
                f"Sorry, only a {center.plan.code} dispatcher can do that. "
                "As a duty officer you can answer pages and set status for your own unit."
            )


def require_unit(center: Center, unit: str) -> None:
    """The actor is a dispatcher, or one of this unit's duty officers."""
    if not is_dispatcher(center) and center.actor not in officers(center, unit):
        own = series(units_of(center, center.actor))
        raise Refusal(f"Sorry, that is for {unit} or a dispatcher. You can act for {own} only.")


def contact(center: Center, unit: str) -> str:
    """Whom to phone at a unit."""
    officer = on_duty(center, unit)
    return f"{unit} ({center.plan.contact(officer) if officer else 'nobody on duty'})"
