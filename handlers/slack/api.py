"""The Web API, with each failure sorted by what can be done about it."""

from collections.abc import AsyncIterator
from enum import Enum, auto
from typing import Any

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from handlers.network import Network, explained

TIMEOUT = 10.0
MOST_PAGES = 50


class Trouble(Enum):
    UNREACHABLE = auto()
    """This recipient cannot be reached."""
    BROKEN = auto()
    """The set-up needs an operator."""
    BAD_BLOCKS = auto()
    GONE = auto()
    """The message to edit is no longer there."""
    LIMITED = auto()
    TRANSIENT = auto()
    """It was not done, and may work later."""
    UNKNOWN = auto()
    """It may have been done."""


_TROUBLES = {
    Trouble.BROKEN: "invalid_auth not_authed token_revoked token_expired account_inactive "
    "missing_scope not_allowed_token_type messages_tab_disabled message_limit_exceeded "
    "accesslimited ekm_access_denied team_access_not_granted",
    Trouble.BAD_BLOCKS: "invalid_blocks invalid_blocks_format msg_too_long msg_blocks_too_long "
    "invalid_arguments",
    Trouble.GONE: "message_not_found cant_update_message edit_window_closed block_mismatch",
    Trouble.LIMITED: "ratelimited rate_limited",
    Trouble.TRANSIENT: "service_unavailable update_failed team_added_to_org org_login_required "
    "external_channel_migrating",
    Trouble.UNKNOWN: "internal_error fatal_error request_timeout",
}
_TROUBLE_OF = {code: trouble for trouble, codes in _TROUBLES.items() for code in codes.split()}


class SlackFailure(Exception):
    """Holds only Slack's error code, since the SDK's own errors can quote a whole request."""

    def __init__(self, trouble: Trouble, code: str, retry_after: float = 0) -> None:
        super().__init__(code)
        self.trouble = trouble
        self.code = code
        self.retry_after = retry_after


class SlackApi:
    def __init__(
        self, token: str, base_url: str, timeout: float = TIMEOUT, network: Network | None = None
    ) -> None:
        self.network = network or Network()
        self.session = self.network.session(timeout)
        # The SDK's own retry posts twice when a connection drops.
        self.client = AsyncWebClient(token, base_url, session=self.session, retry_handlers=[])
        self.client.proxy = None  # The session chooses it.
        self.cannot_post = ""
        """Slack's error, while a fault of the set-up stops all posts."""

    async def close(self) -> None:
        await self.session.close()

    async def call(self, method: str, **arguments: Any) -> AsyncSlackResponse:
        """`method` as Slack names it, such as "chat.postMessage"."""
        try:
            response: AsyncSlackResponse = await getattr(self.client, method.replace(".", "_"))(
                **arguments
            )
        except SlackApiError as error:
            failure = _failure(error.response)
            if method == "chat.postMessage" and failure.trouble is Trouble.BROKEN:
                self.cannot_post = failure.code
            raise failure from None
        except (aiohttp.ClientConnectorError, aiohttp.ClientHttpProxyError) as error:
            cause = explained("cannot connect to Slack", error)
            raise SlackFailure(Trouble.TRANSIENT, cause) from None
        except TimeoutError:
            raise SlackFailure(Trouble.UNKNOWN, "Slack timed out") from None
        except (aiohttp.ClientError, OSError):
            raise SlackFailure(Trouble.UNKNOWN, "the connection to Slack dropped") from None
        if method == "chat.postMessage":
            self.cannot_post = ""
        return response

    async def each(
        self, method: str, field: str, **arguments: Any
    ) -> AsyncIterator[dict[str, Any]]:
        """Every item of a paged answer."""
        cursor = None
        for _ in range(MOST_PAGES):
            response = await self.call(method, cursor=cursor, limit=200, **arguments)
            for item in response.get(field) or ():
                yield item
            cursor = (response.get("response_metadata") or {}).get("next_cursor")
            if not cursor:
                return

    async def respond(self, url: str, body: dict[str, Any]) -> bool:
        """Post to a `response_url`, and tell whether it was taken."""
        try:
            async with self.session.post(url, json=body) as response:
                return response.ok
        except (aiohttp.ClientError, OSError):
            return False


def _failure(response: Any) -> SlackFailure:
    status = getattr(response, "status_code", 0)
    data = getattr(response, "data", None)
    code = data.get("error") if isinstance(data, dict) else None
    if status == 429 or _TROUBLE_OF.get(code or "") is Trouble.LIMITED:
        wait = str(response.headers.get("Retry-After", ""))
        return SlackFailure(Trouble.LIMITED, "ratelimited", int(wait) if wait.isdecimal() else 1)
    if not code:
        # A gateway's error page says nothing of what the server behind it did.
        trouble = Trouble.TRANSIENT if status == 503 else Trouble.UNKNOWN
        return SlackFailure(trouble, f"HTTP {status}")
    return SlackFailure(_TROUBLE_OF.get(code, Trouble.UNREACHABLE), code)
