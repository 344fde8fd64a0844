"""Faults that lie between two procedures, each in the fewest steps that show it."""

from datetime import timedelta

import pytest

from dispatch.language.refusal import Refusal
from dispatch.ledger.reordering import Draw
from dispatch.orders.commands import Answer, Cancel
from dispatch.orders.model import find_order
from tests.floor import plan, said
from tests.table import Table

BACKUP = "LKS.2"


async def test_a_backup_who_was_paged_for_a_smoke_hears_when_its_engine_is_released(start):
    floor = await start(plan("heartland"))
    await floor(said("smoke zone: Lakeside resources: E-1, E-2"), "wait 5m")
    heard = await floor(said("release E-1", who="LKS"))
    assert "E-1 (LKS) is released" in heard.to(BACKUP)[0]


async def test_a_backup_whose_yes_waited_for_permission_hears_of_the_release(start):
    floor = await start(plan("heartland"))
    await floor(said("order water tender for Ash"), "wait 5m", f"{BACKUP}: yes")
    heard = await floor("Chief Adair: [Approve]", said("release WT-3"))
    assert "is released" in heard.to(BACKUP)[-1]


async def test_a_final_report_finds_its_fire_after_a_later_one_takes_the_name(start):
    floor = await start(plan("california"))
    await floor(said("order dozer for Ash number: CA-1", "incident Ash acres: 500"), "wait 1m")
    heard = await floor(said("order crew for Ash number: CA-2", "incident Ash final"))
    assert "Logged the final ICS-209 for Ash" in heard.private


def table_of(name="lakeview"):
    return Table(name)


def run(table, *lines):
    """For buttons that a later edit has removed, which a script cannot tap."""
    for line in lines:
        if isinstance(line, timedelta):
            table.run_until(table.now + line)
        else:
            command = table.read(line).meaning if isinstance(line, str) else line
            table.do(command, table.plan.dispatchers[0].id)


def test_an_old_cancel_button_advises_no_cancel_once_the_assignment_is_over():
    table = table_of()
    run(table, "order engine for Ash", "answer 1 LVW yes", timedelta(hours=3), "release E-411")
    with pytest.raises(Refusal, match=r"filled by LVW with E-411\.$"):
        run(table, Cancel(1, only_if_open=True))


def test_a_second_extension_does_not_revive_a_turn_that_the_first_set_aside():
    table = table_of()
    run(table, "order engine for Ash", timedelta(minutes=10), "extend 1", "answer 1 LVW no")
    run(table, "skip 1", timedelta(minutes=10), "extend 1", "skip 1")
    assert [turn.unit for turn in find_order(table.center, 1).turns][2::2] == ["LVW", "LVW"]


def test_reopening_is_advised_under_a_name_that_no_later_incident_has_taken():
    table = table_of()
    run(table, "send E-411 for Ash", "incident Ash rename Cedar", "incident Cedar out")
    run(table, "send E-412 for Bay", "incident Bay rename Cedar")
    with pytest.raises(Refusal, match=r"/dispatch incident Ash reopen$"):
        run(table, "incident Ash out")


@pytest.mark.parametrize("words", ["reopen 1", "send T-94 for Ash", "divert T-94 to Ash"])
def test_no_tanker_is_advised_when_none_can_go(words):
    table = table_of("california")
    run(table, "tanker 4 for Ash")
    with pytest.raises(Refusal, match=r"None is available\.$"):
        run(table, words)


def test_a_divert_that_needs_a_reason_is_advised_with_one():
    table = table_of("california")
    run(table, "tanker for Ash", "nodivert Ash")
    with pytest.raises(Refusal, match=r"divert T-94 to Bay because: REASON$"):
        run(table, "tanker for Bay use: T-94")


def test_a_stale_redraw_is_advised_again_with_its_list():
    with pytest.raises(Refusal, match="/dispatch season engines again"):
        run(table_of("california"), Draw("engines", serial=0))


def test_no_undo_is_advised_for_a_decline_on_a_smoke_that_came_to_nothing():
    table = table_of("heartland")
    run(table, "smoke zone: El Cajon", "order engine for Smoke 1", "answer 1 LKS no", "utf 1")
    run(table, "smoke 1 false alarm")
    with pytest.raises(Refusal, match=r"its first answer counts\.$"):
        run(table, Answer(1, "LKS", yes=True))
