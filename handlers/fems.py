"""Reading a station's fire danger indices from the Fire Environment Mapping System."""

import csv
import io
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import aiohttp

from dispatch.language.words import fold
from handlers.outside import OutsideFailure
from handlers.slack.api import SlackApi, is_loopback

PATH = "/api/climatology/download-nfdr"
LOOK_BACK = timedelta(hours=24)
CLOCK_SLACK = timedelta(minutes=10)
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


async def latest(api: SlackApi, base: str, station: str, model: str, now: datetime) -> Observation:
    """Raises OutsideFailure. It borrows the Slack client's session and proxy."""
    query = {
        "stationIds": station.lstrip("0"),
        "startDate": f"{(now - LOOK_BACK).astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "endDate": f"{now.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "dataFormat": "csv",
        "dataset": "observation",
        "fuelModels": model,
    }
    url, raw = base.rstrip("/"), b""
    url += "" if url.endswith("/download-nfdr") else PATH
    proxy = None if is_loopback(urlsplit(url).hostname or "") else api.client.proxy
    try:
        async with api.session.get(
            url, params=query, proxy=proxy, raise_for_status=True
        ) as response:
            async for chunk in response.content.iter_any():
                if len(raw := raw + chunk) > MOST_BYTES:
                    raise OutsideFailure("FEMS sent far too much", final=True)
    except aiohttp.ClientResponseError as error:
        raise OutsideFailure(
            f"FEMS answered HTTP {error.status}", final=error.status < 500
        ) from None
    except (aiohttp.ClientError, OSError):
        raise OutsideFailure("FEMS could not be reached", final=False) from None
    return newest(raw.decode("utf-8-sig", "replace"), station, model, now)


def newest(text: str, station: str, model: str, now: datetime) -> Observation:
    """Forecast rows are mixed in, an unknown station gives a blank row, and IDs lose
    their zeros.
    """
    try:
        rows = [
            {fold(name): (value or "").strip() for name, value in row.items() if name}
            for row in csv.DictReader(io.StringIO(text, newline=""))
        ]
    except csv.Error:
        rows = []
    found = []
    for row in rows:
        indices = {name: row.get(header) or row.get(name, "") for name, header in _HEADERS.items()}
        is_ours = row.get("stationid", station).lstrip("0") == station.lstrip("0")
        is_observed = row.get("nfdrtype", "").upper().startswith("O") and any(indices.values())
        at = _instant(row.get("observationtime", ""))
        if (
            is_ours
            and is_observed
            and row.get("fuelmodel", model) == model
            and at
            and at <= now + CLOCK_SLACK
        ):
            found.append(Observation(at, indices))
    if not found:
        raise OutsideFailure("FEMS has no observation for it", final=True)
    return max(found, key=lambda one: one.at)


def _instant(text: str) -> datetime | None:
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        return None
    return instant.replace(tzinfo=instant.tzinfo or UTC)
