"""Reading a station's fire danger indices from the Fire Environment Mapping System."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

import aiohttp

from dispatch.language.words import fold
from handlers.network import Network, explained
from handlers.outside import OutsideFailure

PATH = "/api/climatology/download-nfdr"
LOOK_BACK = timedelta(hours=24)
CLOCK_SLACK = timedelta(minutes=10)
TIMEOUT = 60.0
PAUSE = 10.0
"""Seconds before another try, unless FEMS asks for longer."""
MOST_BYTES = 2_000_000
# Public callers show the headers in more than one case, and abbreviated in the daily summary.
_HEADERS = {
    "ic": "ignitioncomponent",
    "sc": "spreadcomponent",
    "erc": "energyreleasecomponent",
    "bi": "burningindex",
}


@dataclass(frozen=True)
class Observation:
    at: datetime
    indices: dict[str, str]

    def has(self, names: Sequence[str]) -> bool:
        return all(re.fullmatch(r"[0-9]+(\.[0-9]+)?", self.indices[name]) for name in names)


class NoObservation(OutsideFailure):
    def __init__(self, text: str) -> None:
        super().__init__(text, final=True)


@dataclass(frozen=True)
class Reading:
    """What is wanted of FEMS."""

    station: str
    model: str
    indices: Sequence[str]


async def latest(network: Network, base: str, wanted: Reading, now: datetime) -> Observation:
    """Raises OutsideFailure."""
    query = {
        "stationIds": wanted.station.lstrip("0"),
        "startDate": f"{(now - LOOK_BACK).astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "endDate": f"{now.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "dataFormat": "csv",
        "dataset": "observation",
        "fuelModels": wanted.model,
    }
    url, raw = base.rstrip("/"), b""
    url += "" if url.endswith("/download-nfdr") else PATH
    try:
        async with (
            network.session(TIMEOUT) as session,
            session.get(url, params=query, raise_for_status=True) as response,
        ):
            async for chunk in response.content.iter_any():
                if len(raw := raw + chunk) > MOST_BYTES:
                    raise OutsideFailure("FEMS sent far too much", final=True)
    except (aiohttp.ClientError, OSError) as error:
        raise _failure(error, now) from None
    return newest(raw.decode("utf-8-sig", "replace"), wanted, now)


def newest(text: str, wanted: Reading, now: datetime) -> Observation:
    """Forecast rows are mixed in, an unknown station gives a blank row, and IDs lose
    their zeros. A row that lacks an index is taken only if every row does.
    """
    found, station = [], wanted.station.lstrip("0")
    for row in _rows(text):
        indices = {name: row.get(header) or row.get(name, "") for name, header in _HEADERS.items()}
        model = row.get("fuelmodeltype") or row.get("fuelmodel") or wanted.model
        is_ours = row.get("stationid", station).lstrip("0") == station
        is_observed = row.get("nfdrtype", "").upper().startswith("O") and any(indices.values())
        at = _instant(row.get("observationtime", ""))
        if (
            is_ours
            and is_observed
            and model.upper() == wanted.model
            and at
            and at <= now + CLOCK_SLACK
        ):
            found.append(Observation(at, indices))
    if not found:
        raise NoObservation(f"FEMS has no observation for it in fuel model {wanted.model}")
    return max(found, key=lambda one: (one.has(wanted.indices), one.at))


def _rows(text: str) -> list[dict[str, str]]:
    """A maintenance page or a proxy's sign-in page comes with status 200."""
    table = csv.DictReader(io.StringIO(text.strip(), newline=""))
    with suppress(csv.Error):
        if {"stationid", "observationtime"} & {fold(name) for name in table.fieldnames or ()}:
            return [
                {fold(name): (value or "").strip() for name, value in row.items() if name}
                for row in table
            ]
    sent = "a web page" if text.lstrip().startswith("<") else "something else"
    raise OutsideFailure(f"FEMS sent {sent} in place of its data", final=False, retry_after=PAUSE)


def _failure(error: Exception, now: datetime) -> OutsideFailure:
    if isinstance(error, aiohttp.ClientResponseError) and not isinstance(
        error, aiohttp.ClientHttpProxyError
    ):
        asked = error.headers.get("Retry-After", "") if error.headers else ""
        return OutsideFailure(
            explained(f"FEMS answered HTTP {error.status}", error),
            final=error.status < 500 and error.status not in (408, 429),
            retry_after=max(PAUSE, _seconds(asked, now)),
        )
    is_slow = isinstance(error, TimeoutError)
    what = f"FEMS did not answer in {TIMEOUT:g} s" if is_slow else "FEMS could not be reached"
    return OutsideFailure(explained(what, error), final=False, retry_after=PAUSE)


def _seconds(retry_after: str, now: datetime) -> float:
    """The header gives seconds or a date."""
    with suppress(ValueError, TypeError):
        if retry_after.isdecimal():
            return float(retry_after)
        return (parsedate_to_datetime(retry_after) - now).total_seconds()
    return 0


def _instant(text: str) -> datetime | None:
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        return None
    return instant.replace(tzinfo=instant.tzinfo or UTC)
