"""Telling a request made on this machine from one that was brought here."""

import re

from aiohttp import HttpVersion11, web

from handlers.network import is_loopback

# Proxies have no one header in common, so any that a browser or a probe would not send counts.
_OWN_HEADER = re.compile(
    r"host|user-agent|accept(-\w+)?|connection|keep-alive|cache-control|pragma|cookie|referer"
    r"|origin|authorization|dnt|te|priority|purpose|range|save-data|upgrade-insecure-requests"
    r"|upgrade|http2-settings|content-(length|type)|(sec|if|x-prometheus)-[\w-]+",
    re.IGNORECASE,
)


def is_local(request: web.Request) -> bool:
    """A page whose name points at loopback is not. Nor is HTTP/1.0, which a bare nginx speaks."""
    return (
        is_loopback(request.remote or "")
        and is_loopback(request.url.host or "")
        and request.version >= HttpVersion11
        and all(map(_OWN_HEADER.fullmatch, request.headers))
    )
