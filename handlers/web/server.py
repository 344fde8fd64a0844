"""Serving an aiohttp app."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiohttp import web


@asynccontextmanager
async def served(
    app: web.Application, host: str, port: int, *, or_any: bool = False
) -> AsyncIterator[str]:
    """Yields the base URL. There is no access log, since a URL can hold a token."""
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.5)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError:
            if not or_any:
                raise
            await web.TCPSite(runner, host, 0).start()
        yield f"http://{f'[{host}]' if ':' in host else host}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()
