"""Sending plain text to a fallback address, through Apprise."""

import asyncio
import logging
import os
import re
import ssl
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from pathlib import Path
from tempfile import mkstemp
from threading import Lock
from typing import Any

from handlers.network import Network, explained

_VARIABLE = re.compile(r"\$\{(\w+)\}")
THREADS = 32
_caught: ContextVar[list[BaseException]] = ContextVar("caught")


class OutsideFailure(Exception):
    """The text never quotes the URL, which may hold a password."""

    def __init__(self, text: str, *, final: bool, retry_after: float = 0) -> None:
        super().__init__(text)
        self.final = final
        self.retry_after = retry_after


class Outside:
    def __init__(self, environment: Mapping[str, str], network: Network) -> None:
        self._environment = environment
        self._exported = _Exported(network)
        # Its own threads, so that a mail server that hangs holds up nothing else.
        self._threads = ThreadPoolExecutor(THREADS, "fallback")

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._exported.withdraw()

    async def send(self, url: str, title: str, body: str) -> None:
        def notify() -> None:
            caught: list[BaseException] = []
            _caught.set(caught)
            self._exported.renew()
            if not self.opened(url).notify(body=body, title=title, body_format="text"):
                cause = explained("the service did not take it", next(iter(caught), None))
                raise OutsideFailure(cause, final=False)

        await asyncio.get_running_loop().run_in_executor(self._threads, notify)

    def opened(self, url: str) -> Any:
        """Raises OutsideFailure if the URL cannot work."""
        import apprise  # Here, since it adds some 20 MB that many centers never use.

        logging.getLogger("apprise").addFilter(_keep_only_the_error)
        if unset := [name for name in _VARIABLE.findall(url) if name not in self._environment]:
            raise OutsideFailure(f"{unset[0]} is not set in the environment", final=True)
        service = apprise.Apprise()
        if not service.add(_VARIABLE.sub(lambda found: self._environment[found[1]], url)):
            raise OutsideFailure("it is not a URL that Apprise accepts", final=True)
        return service


def _keep_only_the_error(_: logging.LogRecord) -> bool:
    """Apprise's warnings quote URLs. It raises nothing, but warns while it handles an error."""
    if error := sys.exception():
        _caught.get([]).append(error)
    return False


class _Exported:
    """Apprise takes a proxy and certificates only from the process's environment."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._before: dict[str, str | None] = {}
        self._bundle: Path | None = None
        self._lock = Lock()

    def renew(self) -> None:
        """Before each message, since old temporary files are swept away."""
        network = self._network
        with self._lock:
            for scheme, proxy in (("https", network.https_proxy), ("http", network.http_proxy)):
                if proxy:
                    self._set(f"{scheme}_proxy", proxy.secret_url)
                    self._set("no_proxy", self._direct_hosts())
            if network.cert_file and not (self._bundle and self._bundle.exists()):
                bundle = self._write_bundle()
                self._set("REQUESTS_CA_BUNDLE", bundle)
                self._set("SSL_CERT_FILE", bundle)

    def withdraw(self) -> None:
        with self._lock:
            for name, value in self._before.items():
                if value is None:
                    os.environ.pop(name, None)
                else:
                    os.environ[name] = value
            if self._bundle:
                self._bundle.unlink(missing_ok=True)

    def _set(self, name: str, value: str) -> None:
        self._before.setdefault(name, os.environ.get(name))
        if os.environ.get(name) != value:
            os.environ[name] = value

    def _direct_hosts(self) -> str:
        if "*" in self._network.no_proxy:
            return "*"
        named = (entry.lstrip("*.") for entry in self._network.no_proxy)
        return ",".join(("localhost", "127.0.0.0/8", "::1", *named))

    def _write_bundle(self) -> str:
        """A file named in the environment replaces the usual certificates, so it must hold them."""
        import certifi

        usual = (
            certifi.where(),
            ssl.get_default_verify_paths().cafile,
            os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE"),
        )
        files = dict.fromkeys(Path(one) for one in (*usual, self._network.cert_file) if one)
        try:
            handle, name = mkstemp(".pem", "toneout-")
            with open(handle, "wb") as bundle:
                bundle.write(b"\n".join(one.read_bytes() for one in files if one.is_file()))
        except OSError:
            return self._network.cert_file
        self._bundle = Path(name)
        return name
