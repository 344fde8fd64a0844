"""Telling dispatch about trouble with the bot itself."""

import structlog

from toneout.dispatch.messages import Content
from toneout.dispatch.reaching import Alarm
from toneout.handlers.desk import Desk
from toneout.storage.database import Transaction

log = structlog.get_logger()


async def raise_alarm(desk: Desk, content: Content, *codes: str) -> bool:
    """To the centers named, or else to all. Never raises: returns whether it was recorded."""

    def work(transaction: Transaction) -> None:
        for code in codes or desk.plan.centers:
            desk.within(transaction, code, Alarm(content))

    log.warning("alarm", text=content.as_text())
    try:
        await desk.database.write(work)
    except Exception as error:
        log.error("alarm_failed", cause=str(error))
        return False
    return True
