"""Sending plain text to a fallback address, through Apprise."""

import asyncio
import logging
import re
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

_VARIABLE = re.compile(r"\$\{(\w+)\}")
THREADS = 32


class OutsideFailure(Exception):
    """The text never quotes the URL, which may hold a password."""

    def __init__(self, text: str, *, final: bool) -> None:
        super().__init__(text)
        self.final = final


class Outside:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment
        # Its own threads, so that a mail server that hangs holds up nothing else.
        self._threads = ThreadPoolExecutor(THREADS, "fallback")

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    async def send(self, url: str, title: str, body: str) -> None:
        def notify() -> None:
            if not self.opened(url).notify(body=body, title=title, body_format="text"):
                raise OutsideFailure("the service did not take it", final=False)

        await asyncio.get_running_loop().run_in_executor(self._threads, notify)

    def opened(self, url: str) -> Any:
        """Raises OutsideFailure if the URL cannot work."""
        import apprise  # Here, since it adds some 20 MB that many centers never use.

        logging.getLogger("apprise").disabled = True  # Its warnings quote URLs.
        if unset := [name for name in _VARIABLE.findall(url) if name not in self._environment]:
            raise OutsideFailure(f"{unset[0]} is not set in the environment", final=True)
        service = apprise.Apprise()
        if not service.add(_VARIABLE.sub(lambda found: self._environment[found[1]], url)):
            raise OutsideFailure("it is not a URL that Apprise accepts", final=True)
        return service
