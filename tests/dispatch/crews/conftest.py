import pytest

from tests.floor import plan


@pytest.fixture
async def floor(start):
    return await start(plan("grangeville"))
