"""Which of the database's centers a plan renames, and which it leaves out."""

from datetime import datetime

from sqlalchemy import Connection

from dispatch.editing.open_work import WouldLoseWork, open_work
from dispatch.editing.renames import Named, center_renames
from dispatch.ledger.outline import Outline
from dispatch.plan.models import Plan
from storage import renaming, state
from storage.former_names import renames_by_center


def rename_centers(connection: Connection, plan: Plan) -> list[str]:
    """Returns the new codes. Other centers' orders may have been passed up from an old one."""
    known = renames_by_center(connection)
    if not (renames := center_renames(plan, known)):
        return []
    zones = state.timezones(connection)
    zones |= {one.now: plan.centers[one.now].timezone for one in renames}
    for code in sorted(zones):
        state.lock_center(connection, code, zones[code])
    for rename in renames:
        renaming.exchange_codes(connection, rename)
        renaming.note(connection, rename.now, [rename])
    for code in zones:
        renaming.respell(connection, code, renames)
    return [one.now for one in renames]


def require_no_loss(connection: Connection, plan: Plan, now: datetime) -> None:
    """Raises WouldLoseWork. A center that 0.1.0 dropped has no outline, and holds nothing up."""
    known = list(state.timezones(connection))
    if not (left_out := [code for code in sorted(known) if code not in plan.centers]):
        return
    outlined = [code for code in known if state.fetch(connection, code, Outline, "")]
    may_be_renamed = not outlined and not set(known).issuperset(plan.centers)
    work = {}
    for code in left_out:
        if code in outlined or may_be_renamed:
            state.hold_center(connection, code)
            if found := [what for _, what in open_work(state.load(connection, code, now))]:
                work[code] = found
    if work:
        raise WouldLoseWork(work)


def present_codes(connection: Connection) -> dict[str, str]:
    """By former code."""
    former = sorted(
        (one.after_entry, one.was, code)
        for code, made in renames_by_center(connection).items()
        for one in made
        if one.what is Named.CENTER
    )
    return {was: code for _, was, code in former}
