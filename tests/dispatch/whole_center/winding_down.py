"""The end of a run: everything is closed and released, with the commands that a dispatcher has."""

from datetime import time, timedelta

from dispatch.crews.model import CrewCall
from dispatch.kernel.daily import Daily
from dispatch.language.refusal import Refusal
from dispatch.language.times import next_time
from dispatch.ledger.aloft import aloft
from dispatch.ledger.incidents import open_incidents
from dispatch.ledger.resources import Resource, resources
from dispatch.ledger.standing import in_service
from dispatch.orders.model import Order
from dispatch.paging.approvals import Approval, Decide
from dispatch.readiness.reports_due import Size
from dispatch.routine.night import staffed_at_night
from tests.dispatch.whole_center.game import Invariant

SETTLED_AFTER = timedelta(hours=3)
QUIET_HOUR = time(4)
"""None of the day's routine questions is open then."""
STANDING = (Daily, Resource)
"""The records whose timers go on in an idle center."""


class NothingLeftOver(Invariant):
    """With all closed and released, the center closes, and no record has a timer or stays open."""

    def at_end(self):
        game = self.game
        for asked in game.center.all(Approval):
            if asked.approved is None:
                game.do(Decide(asked.subject, False), asked.approver)
        for words in self._winding_down():
            reply = game.type(words)
            assert not isinstance(reply, Refusal), f"cannot wind down: {reply}"
            for invariant in game.invariants:
                invariant.after_step()
        assert not in_service(game.center), f"cannot close: {reply.as_text()}"
        assert not [known for known in resources(game.center) if known.incident_id]
        assert not [one.title for one in game.center.all(Order) if one.is_wanting]
        quiet = next_time(game.table.now + SETTLED_AFTER, [QUIET_HOUR], game.plan.zone)
        game.wait(quiet - game.table.now)
        left = [
            record
            for records in game.table.records.values()
            for record in records.values()
            if not isinstance(record, STANDING)
            and (record.due() or (record.archives and not record.archived_at()))
        ]
        assert not left, f"left over: {left}"

    def _winding_down(self):
        game = self.game
        yield from ["open"] * (not in_service(game.center))
        yield "pl 1"
        for sign in aloft(game.center):
            yield f"landed {sign}"
        for _ in open_incidents(game.center):
            yield from [f"incident {one.name} out" for one in open_incidents(game.center)[:1]]
        yield from [f"home {one.call_sign}" for one in resources(game.center) if one.incident_id]
        for call in game.center.all(CrewCall):
            yield from [f"worked {call.order}"] * bool(call.ask_worked_at)
        for size in game.center.all(Size):
            yield from [f'incident "{size.name}" final'] * bool(size.needs_209)
        for night in staffed_at_night(game.center):
            yield f"night {night.incident} support: no"
        yield "close"
