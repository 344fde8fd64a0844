"""Hearing that the process is asked to stop."""

import asyncio
import signal
from contextlib import suppress


def stop_signal() -> asyncio.Event:
    stopped = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(RuntimeError):  # Windows has no such handlers; Ctrl-C still works.
            asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    return stopped
