"""The read-only board for the dispatch floor's wall."""

import re
import secrets
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

from aiohttp import web

from dispatch.kernel.center import Center
from dispatch.language.refusal import Refusal, choose
from dispatch.ledger.duty import DISPATCH, officer_name, on_duty
from dispatch.ledger.resources import condition, of_unit
from dispatch.ledger.rotation import rotation
from dispatch.ledger.standing import in_service
from dispatch.orders.model import Order, open_orders
from dispatch.orders.notices import STATE_WORDS
from dispatch.routine.morning import is_stale
from dispatch.views.notes import board_notes
from handlers.desk import Desk
from handlers.web.origin import is_local
from handlers.web.pages import render

STATIC = Path(__file__).parent / "static"
HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "Content-Security-Policy": "default-src 'self'; img-src data:",
}
_PHONE = re.compile(
    r"(?<![\w-])(?:\+?1[ .-]?)?"
    r"(?:(?:\(\d{3}\) ?|\d{3}[ .-])\d{3}[ .-]\d{4}|\d{3}-\d{4}|\d{10})(?![\w-])"
)


def register(
    app: web.Application, desk: Desk, token: str, faults: Callable[[], Awaitable[list[str]]]
) -> None:
    async def board(request: web.Request) -> web.Response:
        _admit(request, token)
        codes = list(desk.plan.centers)
        try:
            code = choose("center", request.query.get("center") or codes[0], codes)
        except Refusal as refusal:
            raise web.HTTPNotFound(text=refusal.text) from None
        links = {one: str(request.rel_url.update_query(center=one)) for one in codes}
        page = render(
            "board.html", **await desk.look(code, view), links=links, faults=await faults()
        )
        # The plan's numbers are never read here; this is for any that someone typed.
        head, start, body = page.partition("<main>")
        return web.Response(
            text=head + start + _PHONE.sub("[phone]", body),
            content_type="text/html",
            headers=HEADERS,
        )

    app.router.add_get("/board", board)
    app.router.add_static("/board/static", STATIC)


def _admit(request: web.Request, token: str) -> None:
    if token:
        given = request.query.get("token") or request.headers.get("Authorization", "").removeprefix(
            "Bearer "
        )
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            raise web.HTTPUnauthorized(text="The board needs its token: open /board?token=…")
        return
    if not is_local(request):
        raise web.HTTPForbidden(
            text="Off this machine the board needs a token: set TONEOUT_BOARD_TOKEN."
        )


def view(center: Center) -> dict[str, Any]:
    plan, orders = center.plan, open_orders(center)
    closed = sorted(
        (one for one in center.all(Order) if one.closed_at),
        key=lambda one: one.closed_at or center.now,
    )
    return {
        "plan": plan,
        "now": center.now,
        "in_service": in_service(center),
        "on_call": officer_name(center, DISPATCH),
        "notes": board_notes(center),
        "orders": orders,
        "closed": [
            (one, STATE_WORDS[one.state])
            for one in closed[:-6:-1]
            if (one.archived_at() or center.now) > center.now
        ],
        "paged": {(one.page.list_name, one.page.unit) for one in orders if one.page},
        # A list of one has no order to show.
        "lists": [one for name in plan.rotations if len((one := rotation(center, name)).order) > 1],
        "units": [
            {
                "code": code,
                "officer": officer_name(center, code),
                "vacant": not on_duty(center, code),
                "stale": is_stale(center, code),
                "resources": [(one, condition(plan, one)) for one in of_unit(center, code)],
            }
            for code in plan.staffed_units
        ],
    }
