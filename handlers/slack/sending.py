"""Posting, editing and finding the outbox's messages."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from dispatch.plan.identities import is_person
from handlers.slack import blocks
from handlers.slack.api import SlackApi, SlackFailure, Trouble
from storage.parcels import Parcel

EVENT_TYPE = "toneout_message"
CLOCK_SKEW = timedelta(minutes=5)


@dataclass(frozen=True)
class Posted:
    channel: str
    ts: str


def instant_of(ts: str) -> datetime:
    seconds, _, fraction = ts.partition(".")
    micros = int(fraction[:6].ljust(6, "0"))
    return datetime.fromtimestamp(int(seconds), UTC) + timedelta(microseconds=micros)


def ts_of(instant: datetime) -> str:
    return f"{int(instant.timestamp())}.{instant.microsecond:06}"


async def post(api: SlackApi, parcel: Parcel, *, again: bool = False) -> Posted:
    """`again` marks a post that may be a second copy."""
    payload = {"outbox": parcel.marker} | ({"again": "yes"} if again else {})
    message = parcel.message
    response = await _with_plain_fallback(
        api,
        "chat.postMessage",
        parcel,
        channel=message.to,
        thread_ts=message.thread or None,
        reply_broadcast=bool(message.thread and message.content.is_broadcast) or None,
        # Slack does not promise to read a mention where markup is off. The words are escaped.
        mrkdwn=bool(message.content.rings) and _is_channel(message.to),
        unfurl_links=False,
        unfurl_media=False,
        metadata={"event_type": EVENT_TYPE, "event_payload": payload},
    )
    return Posted(response["channel"], response["ts"])


async def edit(api: SlackApi, parcel: Parcel) -> None:
    await _with_plain_fallback(api, "chat.update", parcel, channel=parcel.channel, ts=parcel.ts)


async def channel_of(api: SlackApi, address: str) -> str:
    """The history takes a DM's ID, and not its person's."""
    if not is_person(address):
        return address
    return str((await api.call("conversations.open", users=address))["channel"]["id"])


async def find(api: SlackApi, parcel: Parcel) -> Posted | None:
    """Look in the history for a message whose post had no clear outcome."""
    channel = await channel_of(api, parcel.message.to)
    thread = parcel.message.thread
    async for message in api.each(
        "conversations.replies" if thread else "conversations.history",
        "messages",
        channel=channel,
        oldest=ts_of(parcel.created_at - CLOCK_SKEW),
        include_all_metadata=True,
        **({"ts": thread} if thread else {}),
    ):
        if message.get("metadata", {}).get("event_payload", {}).get("outbox") == parcel.marker:
            return Posted(channel, message["ts"])
    return None


async def is_muted(api: SlackApi, user: str, now: datetime) -> bool:
    """`dnd_enabled` says only that there is a schedule, so its times are compared."""
    dnd, second = await api.call("dnd.info", user=user), now.timestamp()
    snoozed = dnd.get("snooze_enabled") and second < (dnd.get("snooze_endtime") or math.inf)
    start, end = dnd.get("next_dnd_start_ts") or 0, dnd.get("next_dnd_end_ts") or 0
    return bool(snoozed or (dnd.get("dnd_enabled") and start <= second < end))


def _is_channel(address: str) -> bool:
    return not is_person(address) and not address.startswith("D")


async def _with_plain_fallback(api: SlackApi, method: str, parcel: Parcel, **arguments: Any) -> Any:
    message = parcel.message
    body = blocks.message(message.content, parcel.center, in_channel=_is_channel(message.to))
    try:
        return await api.call(method, **body, **arguments)
    except SlackFailure as failure:
        if failure.trouble is not Trouble.BAD_BLOCKS:
            raise
    note = "\nThe buttons could not be shown. Reply here, or call dispatch."
    text = body["text"] + note * bool(message.content.buttons)
    return await api.call(method, text=text, **arguments)
