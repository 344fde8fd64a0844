"""What must hold of pages and of typed answers."""

from dispatch.crews.model import CrewAnswer
from dispatch.kernel.center import BOT
from dispatch.kernel.command import Command
from dispatch.kernel.messages import Urgency
from dispatch.kernel.record import Record
from dispatch.orders.commands import Answer
from dispatch.orders.model import find_order
from dispatch.paging.approvals import Decide
from dispatch.paging.prompts import Page
from dispatch.paging.routing import AskWhat
from tests.dispatch.whole_center.game import Invariant


class EveryPageEnds(Invariant):
    """Whatever waits on a person is answered or withdrawn, or rings a dispatcher by name."""

    def __init__(self, game):
        super().__init__(game)
        self.reported = {}
        """When each record's own timer last rang a dispatcher."""
        self.seen = {}

    def decided(self, actor, decision):
        plan = self.game.plan
        pages = [one for one in decision.changed if isinstance(one, Page)]
        rings = any(
            plan.is_dispatcher(one)
            for message in decision.messages
            for one in (*message.content.rings, message.to)
        )
        for record in decision.changed if rings and actor == BOT else ():
            self.reported[record.stored_as, record.key] = self.game.table.now
        for page in pages:
            if page.is_alerted and not self.seen.get(page.key):
                assert rings, f"{page.key} counts as alerted, but no dispatcher was rung"
            self.seen[page.key] = page.is_alerted
        copies = {one.key for page in decision.records.get(Page, {}).values() for one in page.paged}
        for message in decision.messages:
            asks = message.key and message.content.buttons and message.urgency is Urgency.PAGE
            if asks and message.to in plan.people and not message.key.startswith("deck:"):
                assert message.key in copies, f"{message.key} is asked with no page to chase it"

    def after_step(self):
        center = self.game.center
        for page in center.all(Page):
            prompt = page.prompt
            if page.ended_at or page.is_alerted or page.due() or not prompt.content.buttons:
                continue
            owner = center.get(Record.by_kind[page.owner[0]], page.owner[1])
            is_asked = prompt.remind_at or prompt.every or prompt.alert_after is not None
            if is_asked and not prompt.is_routine:
                at = self.reported.get(page.owner)
                is_reported = at and at >= page.stepped_at and at > page.began_at
                assert owner.due() or is_reported, f"{page.key} waits, and nothing more will happen"


class OneAnswerOneQuestion(Invariant):
    """A bare yes or no acts on nothing while its writer has buttons for two such questions."""

    def routed(self, person, text, command):
        if text in ("yes", "no") and len(asked := self._yes_or_no(person)) > 1:
            assert isinstance(command, AskWhat), f"“{text}” acted, with {asked} open"

    def _yes_or_no(self, person):
        asked = set()
        for key, controls in self.game.showing.items():
            for to, control in controls if isinstance(key, str) else ():
                match Command.decode(control.command) if to == person else None:
                    case Answer(number, unit) if key.startswith(("page:", "deck:")):
                        asked.add((find_order(self.game.center, number).batch[0], unit))
                    case CrewAnswer(number, unit):
                        asked.add((number, unit))
                    case Decide(subject) if key.startswith("approval:"):
                        asked.add(subject)
        return asked
