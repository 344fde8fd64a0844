"""The plan's people and channels, given accounts in the practice Slack and names in a script."""

from dataclasses import dataclass

from bot.drill.slack.client import Client
from bot.drill.slack.server import PracticeSlack
from bot.drill.slack.workspace import Channel, User
from dispatch.language.refusal import unknown
from dispatch.plan.identities import addresses, is_person, needs_lookup
from dispatch.plan.models import CenterPlan, Plan
from dispatch.plan.values import Person

STRANGER = "stranger"


@dataclass(frozen=True)
class Part:
    speaker: str
    """`LVW`, `LVW.2` for its first backup, or `ODF@KIFC` where an earlier center has an ODF."""
    center: str
    unit: str
    client: Client


class Cast:
    def __init__(self, slack: PracticeSlack, plan: Plan) -> None:
        self._slack = slack
        self._ids: dict[str, str] = {}
        self._handles: dict[str, str] = {}
        self._by_speaker: dict[str, Part] = {}
        self._speakers: dict[str, str] = {}
        self.parts: list[Part] = []
        for address in addresses(plan):
            self._open_account(address)
        for center in plan.centers.values():
            self._cast_center(center)
            self._fill_channels(center)
        first = next(iter(plan.centers.values()))
        self._open_account("U0STRANGER")
        self._add(first, STRANGER, "", Person(slack="U0STRANGER", name="A. Stranger"))

    def client(self, speaker: str) -> Client:
        if speaker.lower() not in self._by_speaker:
            raise unknown("speaker", speaker, [part.speaker for part in self.parts])
        return self._by_speaker[speaker.lower()].client

    def label(self, address: str) -> str:
        """A user's name as a speaker, or a channel's name."""
        if channel := self._slack.workspace.channels.get(address):
            return f"#{channel.name}"
        return self._speakers.get(address, address)

    def _open_account(self, address: str) -> None:
        space = self._slack.workspace
        prefix = "U" if is_person(address) else "C"
        self._ids[address] = given = space.new_id(prefix) if needs_lookup(address) else address
        if prefix == "U":
            space.users[given] = User(given, "", address if needs_lookup(address) else "")
        else:
            space.channels[given] = Channel(given, address.removeprefix("#").lower())

    def _cast_center(self, center: CenterPlan) -> None:
        if not needs_lookup(center.channel):
            self._slack.workspace.channels[center.channel].name = f"{center.code.lower()}-dispatch"
        groups = [("dispatcher", "", center.dispatchers)]
        groups += [(code, code, unit.duty_officers) for code, unit in center.units.items()]
        for name, unit, people in groups:
            for index, person in enumerate(people, 1):
                self._add(center, name if index == 1 else f"{name}.{index}", unit, person)
        named = {part.client.user for part in self.parts if part.center == center.code}
        for person in center.people.values():
            if self._ids[person.id] not in named:
                self._add(center, person.name or person.id, "", person)

    def _fill_channels(self, center: CenterPlan) -> None:
        """A zone's channel has the dispatchers and the zone's people. Any other has everyone."""
        wide = [center.channel, *(center.dispatch_level.channels if center.dispatch_level else ())]
        groups = [(wide, list(center.people.values()))]
        for zone in center.response.zones.values() if center.response else ():
            officers = [one for unit in zone.units for one in center.units[unit].duty_officers]
            groups.append((list(zone.channels), [*center.dispatchers, *officers, *zone.people]))
        for channels, people in groups:
            for address in channels:
                channel = self._slack.workspace.channels[self._ids[address]]
                joining = (self._ids[person.id] for person in people)
                channel.members = list(dict.fromkeys([*channel.members, *joining]))

    def _add(self, center: CenterPlan, name: str, unit: str, person: Person) -> None:
        user = self._slack.workspace.users[self._ids[person.id]]
        in_full = f"{name}@{center.code}"
        speaker = in_full if name.lower() in self._by_speaker else name
        user.name = person.name or user.name or speaker
        client = Client(self._slack, user.id, self._ids[center.channel], self._handles)
        part = Part(speaker, center.code, unit, client)
        self.parts.append(part)
        self._speakers.setdefault(user.id, speaker)
        for handle in (speaker, in_full, user.name, user.id):
            self._by_speaker.setdefault(handle.lower(), part)
            self._handles.setdefault(handle, user.id)
