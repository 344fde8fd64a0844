"""The last good plan, as the database keeps it: what the file said, less its secrets.

Any part of an Apprise URL may be the secret, so only an address that is just `${NAME}` is kept.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from dispatch.plan.models import Plan

WITHHELD = "${ADDRESS_IN_THE_PLAN_FILE}"
"""It keeps the address's place, by which the outbox knows it, and sending to it fails aloud."""
_URL_KEYS = ("fallback", "paging_failed")
_PERSON_KEYS = ("slack", "id", "slack_id", "user", "email")
_Owner = tuple[str, ...]


def without_secrets(written: dict[str, Any]) -> dict[str, Any]:
    def withhold(_: _Owner, urls: Any) -> list[str]:
        listed = urls if isinstance(urls, list) else [urls]
        return [url if re.fullmatch(r"\$\{\w+\}", url) else WITHHELD for url in listed]

    return dict(_change_urls(written, withhold))


def revived(kept: dict[str, Any], written: Any) -> Plan | None:
    """With the addresses that the file still gives the same owners, as far as it can be read."""
    given: dict[_Owner, Any] = {}
    _change_urls(written, given.setdefault)
    for data in (_change_urls(kept, given.get), kept):
        with suppress(ValidationError):
            return Plan.model_validate(data)
    return None


def lacks_addresses(plan: Plan) -> bool:
    return any(
        WITHHELD in urls
        for center in plan.centers.values()
        for urls in (center.paging_failed, *(one.fallback for one in center.people.values()))
    )


def _change_urls(value: Any, change: Callable[[_Owner, Any], Any], path: _Owner = ()) -> Any:
    if isinstance(value, list):
        return [_change_urls(item, change, path) for item in value]
    if not isinstance(value, dict):
        return value
    person = tuple(str(value[key]) for key in _PERSON_KEYS if key in value)
    return {
        key: change((*path, key, *person), item)
        if key in _URL_KEYS and not isinstance(item, dict)  # A unit could have such a name.
        else _change_urls(item, change, (*path, key))
        for key, item in value.items()
    }
