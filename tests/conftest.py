import gc
import logging
import os
import tempfile
from contextlib import AsyncExitStack

import pytest
from hypothesis import HealthCheck, settings

from bot import diagnostics
from tests.floor import open_floor
from tests.postgres import Server

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
diagnostics.configure(logging.WARNING)
if os.access("/dev/shm", os.W_OK):
    tempfile.tempdir = "/dev/shm"  # Every commit is synced, which is slow on a disk.


def pytest_collection_finish():
    gc.freeze()  # Otherwise every full collection walks all that was imported.


@pytest.fixture
async def start():
    """Starts the bot on a plan, against the practice Slack, on a stopped clock."""
    async with AsyncExitStack() as stack:

        async def started(*args, **named):
            return await stack.enter_async_context(open_floor(*args, **named))

        yield started


@pytest.fixture
async def floor(start):
    return await start()


@pytest.fixture(scope="session")
def postgres():
    with Server.running() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    """An empty database's location, of each kind in turn."""
    if request.param == "sqlite":
        with tempfile.TemporaryDirectory() as folder:
            yield f"{folder}/toneout.db"
    else:
        with request.getfixturevalue("postgres").database() as url:
            yield url


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("TONEOUT_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"This run allows no skips: {report.longrepr}"
    return report
