"""Script lines for the crew call of the grangeville plan."""

from tests.floor import said

CALL = said("crew for Moose Creek")
SEATED = ["1701", "0506", "CMS", "0503", "MCS", "1708", "0505"]
START = [*SEATED, "1706"]


def accept(*units):
    return "\n".join(f"{unit}: [Accept]" for unit in units)


def name(*units):
    return "\n".join(f"{unit}: [Names]\n{unit}: {{}}" for unit in units)


async def seats(floor):
    return list((await floor.state())["crew_calls"][-1]["seats"].values())
