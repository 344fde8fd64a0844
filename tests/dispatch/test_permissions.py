"""Who may give each command. The table is written by hand, and takes nothing from the rulebook."""

from dataclasses import MISSING, fields

import pytest
from sqlalchemy import select

from dispatch.kernel.center import BOT
from dispatch.kernel.command import Command, codec
from dispatch.kernel.rulebook import RULES
from dispatch.language.refusal import Refusal
from storage import tables
from tests.floor import plan, said

# Each sort of person, and who plays it. Every command is about SHF, a unit of the center RICC.
PEOPLE = {
    "stranger": "stranger",
    "dispatcher of another center": "dispatcher@NOPS",
    "officer of another center": "KNF",
    "bystander in the plan": "Liaison Amaro",
    "manager": "Greta Lowell",
    "approver": "Coordinator Haas",
    "weather observer": "Captain Ruiz",
    "paged from a roster": "Safety Manager Dunn",
    "paged for the smoke": "Petra Vogel",
    "officer of another unit": "MNF",
    "officer": "SHF",
    "backup officer": "SHF.2",
    "dispatcher": "dispatcher",
    "bot": None,
}
TONEOUT = {"bot"}
DISPATCH = {"dispatcher"}
OWN_UNIT = DISPATCH | {"officer", "backup officer"}
ANY_UNIT = OWN_UNIT | {"officer of another unit"}
IN_PLAN = ANY_UNIT | {
    *("bystander in the plan", "manager", "approver", "weather observer"),
    *("paged from a roster", "paged for the smoke"),
}

FILLED, UNCONFIRMED, CREW = 1, 2, 3
TYPED = {"text": "yes", "at": "2026-07-15T20:00:00Z"}
WANT = {"kind": "engine", "incident": "Elm"}
TOPIC = {"center": "RICC", "order": FILLED, "unit": "SHF", "title": "#1", "request": "E-1"}
TOPIC |= {"call_signs": [], "is_open": True, "lapsed_at": None}
# What a required field holds, unless its row gives something else.
USUAL = {"unit": "SHF", "call_sign": "E-321", "order": FILLED, "incident": "Ash", "smoke": 1}
USUAL |= {"typed": TYPED, "want": WANT, "content": {"headline": "Hello"}}
BY_TYPE = {str: "x", int: 1, bool: True}

# A row is who may, or (who may, fields), or a list of those where the answer depends on the fields.
MAY = {
    # Orders
    "PlaceOrder": DISPATCH,
    "RepeatOrder": DISPATCH,
    "OpenOrderForm": DISPATCH,
    "SubmitOrderForm": DISPATCH,
    "OpenAnswerForm": DISPATCH,
    "SubmitAnswerForm": DISPATCH,
    "Cancel": DISPATCH,
    "Extend": DISPATCH,
    "Undo": DISPATCH,
    "PassUp": DISPATCH,
    "Answer": OWN_UNIT,
    "AcceptFromMenu": OWN_UNIT,
    "Swap": (OWN_UNIT, {"resource": "E-322"}),
    "ConfirmRolling": (OWN_UNIT, {"order": UNCONFIRMED}),
    "ShowOrders": ANY_UNIT,
    # Typed replies. The command that one carries is checked again, as a test below shows.
    "TypedCommand": (IN_PLAN, {"command": "RefreshHome {}"}),
    "TypedAnswer": (ANY_UNIT, {"answer": {"order": FILLED, "unit": "SHF", "yes": True}}),
    "AskWhich": (ANY_UNIT, {"reading": {"meaning": "accept"}, "topics": [TOPIC]}),
    "AskWhat": (IN_PLAN, {"lines": [], "buttons": []}),
    "Unclear": (IN_PLAN, {"topics": []}),
    # Lists and the log
    "MoveUnit": (DISPATCH, {"step": "top"}),
    "ProposeDraw": DISPATCH,
    "Draw": (DISPATCH, {"name": "engines"}),
    "ShowLists": ANY_UNIT,
    "ExplainPlace": ANY_UNIT,
    "ShowReport": ANY_UNIT,
    "ShowLog": ANY_UNIT,
    "AddNote": ANY_UNIT,
    # Status
    "Send": DISPATCH,
    "PickUnitToReport": DISPATCH,
    "SetStatus": (OWN_UNIT, {"status": "unavailable"}),
    "PickStatus": (OWN_UNIT, {"entries": {"choice": "unavailable"}}),
    "Arrived": OWN_UNIT,
    "Release": OWN_UNIT,
    "NoChange": OWN_UNIT,
    "OpenStatusForm": OWN_UNIT,
    "SubmitStatusForm": OWN_UNIT,
    "CheckIn": OWN_UNIT,
    "OpenCheckInForm": OWN_UNIT,
    "SubmitCheckInForm": (OWN_UNIT, {"entries": {"resource": "E-321", "place": "Weed"}}),
    "AllBack": OWN_UNIT,
    "OpenStillOutForm": OWN_UNIT,
    "SubmitStillOutForm": OWN_UNIT,
    "ShowStatus": ANY_UNIT,
    # The center
    "CloseCenter": DISPATCH,
    "OpenCenter": DISPATCH,
    "OpenNightForm": DISPATCH,
    "SetNight": DISPATCH,
    "StartRollCall": DISPATCH,
    "AnswerRollCall": {"officer", "officer of another unit"},
    "HandOver": [OWN_UNIT, (DISPATCH, {"unit": "dispatch"})],
    "OpenDutyForm": [OWN_UNIT, (DISPATCH, {"unit": "dispatch"})],
    "SubmitDutyForm": [OWN_UNIT, (DISPATCH, {"unit": "dispatch"})],
    "ShowDuty": ANY_UNIT,
    "CallIn": ANY_UNIT,
    "RefreshHome": IN_PLAN,
    "Acknowledge": (DISPATCH | {"paged from a roster"}, {"summons": "1"}),
    "Decide": (DISPATCH | {"approver"}, {"subject": "dz2:ash"}),
    "DecideByName": (DISPATCH | {"approver"}, {"words": "DZ-2"}),
    # Smoke
    "ReportSmoke": ANY_UNIT,
    "OpenSmokeForm": ANY_UNIT,
    "TellOutside": ANY_UNIT,
    "Recommend": ANY_UNIT,
    "AnswerSmoke": IN_PLAN,  # Whether or not they were paged.
    "SendPermitted": IN_PLAN,  # No button carries it: an approval runs it as whoever asked.
    "UpdateSmoke": [ANY_UNIT | {"paged for the smoke"}, (OWN_UNIT, {"entries": {"add": "E-322"}})],
    "CommitResponse": [OWN_UNIT, (DISPATCH, {"smoke": 2})],
    "CloseSmoke": [OWN_UNIT, (DISPATCH, {"smoke": 2})],
    "SetLevel": [ANY_UNIT, (DISPATCH, {"level": "low"})],
    "OpenWeatherForm": DISPATCH | {"weather observer"},
    "EnterWeather": DISPATCH | {"weather observer"},
    # Crews
    "OrderCrew": DISPATCH,
    "CommitCrew": DISPATCH,
    "SetShares": DISPATCH,
    "SetMeeting": DISPATCH,
    "Tick": DISPATCH,
    "TakeOver": DISPATCH,
    "Worked": DISPATCH,
    "ConfirmCrew": DISPATCH | {"manager"},
    "ReportPeople": OWN_UNIT,
    "SamePeople": OWN_UNIT,
    "CrewAnswer": (OWN_UNIT, {"order": CREW}),
    "OpenOfferForm": (OWN_UNIT, {"order": CREW, "unit": "SHF"}),
    "Offer": (OWN_UNIT, {"order": CREW}),
    "OpenNamesForm": (OWN_UNIT, {"order": CREW}),
    "GiveNames": (OWN_UNIT, {"order": CREW}),
    "ShowPeople": ANY_UNIT,
    "ShowManifest": ANY_UNIT,
    # Assignments and readiness
    "OpenReleaseForm": OWN_UNIT,
    "Travel": OWN_UNIT,
    "Home": OWN_UNIT,
    "OrderTeam": (DISPATCH, {"parts": [[WANT, 5]]}),
    "CancelTeam": DISPATCH,
    "SetTeamMeeting": DISPATCH,
    "OrderLeader": DISPATCH,
    "RequestByName": DISPATCH,
    "MoveUp": DISPATCH,
    "SetPriority": DISPATCH,
    "Notify": DISPATCH,
    "SetPreparedness": [ANY_UNIT, (DISPATCH, {"level": 4})],
    "ReportIncident": [ANY_UNIT, (DISPATCH, {"final": True})],
    "ShowSituation": ANY_UNIT,
    # Aircraft
    "SendTankers": DISPATCH,
    "Divert": DISPATCH,
    "NoDivert": DISPATCH,
    "Reorder": DISPATCH,
    "DraftTfr": DISPATCH,
    "FileFlight": [OWN_UNIT, (DISPATCH, {"call_sign": "N42"})],
    "Position": [OWN_UNIT, (DISPATCH, {"call_sign": "N42"})],
    "Landed": [OWN_UNIT, (DISPATCH, {"call_sign": "N42"})],
    "ShowBases": ANY_UNIT,
    "ShowFlights": ANY_UNIT,
    "AskAdvice": ANY_UNIT,
    # Toneout's own
    "AdoptPlan": TONEOUT,
    "Wake": (TONEOUT, {"kind": "Order", "key": "1"}),
    "Alarm": TONEOUT,
    "Muted": TONEOUT,
    "Undelivered": TONEOUT,
    "PageReceipt": TONEOUT,
    "CrewReceipt": (TONEOUT, {"order": CREW}),
    "SmokeReceipt": TONEOUT,
    "SummonsReceipt": TONEOUT,
    "RollCallReceipt": TONEOUT,
    "StationReport": TONEOUT,
    "OrderArrives": (TONEOUT, {"origin": "NOPS"}),
    "ResultArrives": TONEOUT,
    "CancelArrives": (TONEOUT, {"origin": "NOPS", "there": None}),
}
NOT_YOURS = ("Sorry, ", "Only Toneout itself", "That test is over")


def with_every_procedure(center):
    def person(number, name):
        return {"slack": f"U0EXAMPLE{number}", "name": name}

    units = center["units"]
    units["SHF"]["duty_officers"].append(person(20, "Abe Lindgren"))
    units["SHF"]["resources"][2]["permission"] = {"person": center["move_up"]["approver"]}
    units["ZIC"] = {"name": "Zone Crew"}
    center["rotations"]["crews"]["order"].insert(0, "ZIC")
    center["rotations"]["districts"] = {"kind": "firefighter", "order": ["SHF", "MNF"]}
    center["crew_call"] = {
        "name": "Zone Crew",
        "provider": "ZIC",
        "providers": "crews",
        "districts": "districts",
        "manager": person(21, "Greta Lowell"),
        "units": {"SHF": {"available": 10}, "MNF": {"available": 10}},
    }
    shasta = {"units": ["SHF"], "people": [person(22, "Petra Vogel")], "decides": "duty_officer"}
    center["response"] = {"zones": {"Shasta": shasta, "Trinity": {"units": ["SHF"]}}}
    center["dispatch_level"] = {
        "breakpoints": {"index": "bi", "medium": 30, "high": 60},
        "backup": {"people": [person(23, "Captain Ruiz")]},
    }


@pytest.fixture
async def floor(start):
    """Open work of each kind, so that every command gets as far as asking who gave it."""
    floor = await start(plan("california", with_every_procedure))
    await floor(
        said("order engine for Ash unit: SHF", "answer 1 SHF yes E-321"),
        said("order engine for Bay"),
        "wait 5m",
        "SHF: [Will accept]",
        "MNF: [Decline]",
        "SHU: [Decline]",
        said("crew for Cedar", "smoke zone: Shasta", "smoke zone: Trinity"),
        said("send DZ-2 for Ash", "notify accident A rollover", "test"),
    )
    return floor


def command(name, given):
    kind = Command.by_name[name]
    required = {
        field.name: USUAL.get(field.name, BY_TYPE.get(field.type))
        for field in fields(kind)
        if field.default is field.default_factory is MISSING
    }
    return codec(kind).validate_python(required | given)


def cases():
    for name, row in MAY.items():
        for case in row if isinstance(row, list) else [row]:
            who, given = case if isinstance(case, tuple) else (case, {})
            yield who, command(name, given)


async def refusal_of(attempt):
    try:
        await attempt
    except Refusal as refusal:
        return refusal.text
    return ""


async def rehearse(desk, given, user):
    """Rolled back, so that each command meets the same open work."""

    def work(transaction):
        transaction.abandoned = True
        desk.within(transaction, "RICC", given, user)

    await desk.database.write(work)


async def stored(desk, *kinds):
    return await desk.database.read(
        lambda db: [set(map(repr, db.execute(select(one)))) for one in kinds]
    )


def test_every_command_has_a_row_and_every_row_names_real_people():
    assert set(MAY) == {kind.__name__ for kind in RULES}
    assert set().union(*(who for who, _ in cases())) <= set(PEOPLE)


@pytest.mark.parametrize("sort", PEOPLE)
async def test_each_sort_of_person_can_give_their_own_commands_and_no_others(floor, sort):
    desk, user = floor.bot.desk, floor.client(PEOPLE[sort]).user if PEOPLE[sort] else BOT
    everything = (tables.records, tables.log, tables.outbox, tables.counters)
    before, wrong = await stored(desk, *everything), []
    for who, given in cases():
        if sort in who:
            # A refusal for another cause, such as an empty form, is not about who may.
            if (text := await refusal_of(rehearse(desk, given, user))).startswith(NOT_YOURS):
                wrong.append(f"may give {given}, but was told: {text}")
        elif not (text := await refusal_of(desk.submit("RICC", given, user))).startswith(NOT_YOURS):
            wrong.append(f"may not give {given}, but was told: {text or 'nothing'}")
    assert not wrong, "\n".join(wrong)
    assert await stored(desk, *everything) == before
    assert await floor.news() == []


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("TypedCommand", {"command": 'Release {"call_sign": "E-321"}'}),
        ("TypedCommand", {"command": "AdoptPlan {}"}),
        ("TypedAnswer", {"answer": {"order": CREW, "unit": "SHF", "yes": True}}),
    ],
)
async def test_a_typed_reply_can_do_no_more_than_the_command_that_it_carries(floor, name, given):
    desk = floor.bot.desk
    before = await stored(desk, tables.records)
    await desk.submit("RICC", command(name, given), floor.client("MNF").user)
    assert (await floor.news()).to("MNF")[0].startswith(NOT_YOURS)
    assert await stored(desk, tables.records) == before
