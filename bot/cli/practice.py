"""The drill."""

import json as jsonlib
import logging
from pathlib import Path
from typing import Annotated

from cyclopts import App, Parameter

from bot.cli.reading import Flag
from bot.settings import SetupError
from bot.stopping import stop_signal
from dispatch.plan.models import Plan
from dispatch.plan.reading import (
    DEFAULT_EXAMPLE,
    example_names,
    example_text,
    plan_from_text,
    read_plan,
)


def register(app: App) -> None:
    app.command(drill)


async def drill(
    plan: str = DEFAULT_EXAMPLE,
    /,
    *,
    script: Path | None = None,
    json: Flag = False,
    port: int = 0,
    browser: Annotated[bool, Parameter(show_default=False)] = True,
) -> None:
    """Practice in a browser, or play a script. No Slack account is needed.

    Parameters
    ----------
    plan
        An example's name, or a plan's file.
    script
        Play this script on a stopped clock, and print the conversation.
    json
        With --script, print the transcript and the final state as JSON.
    port
        The page's port on 127.0.0.1; 0 takes any that is free.
    browser
        Open the page in a browser.
    """
    from bot import diagnostics
    from bot.drill import live
    from bot.drill.player import play
    from bot.drill.script import read_script

    diagnostics.configure(logging.WARNING)
    if script:
        played = await play(_named_plan(plan), read_script(script))
        print(jsonlib.dumps(played.as_json(), indent=2) if json else played.as_text())
    elif json:
        raise SetupError("--json prints a script's result. Add --script FILE.")
    else:
        stopped = stop_signal()
        async with live.serving(_named_plan(plan), port) as url:
            print(
                f"The drill is at {url}\nThis is practice: nobody is paged. Ctrl-C ends it.",
                flush=True,
            )
            if browser:
                await live.open_browser(url)
            await stopped.wait()


def _named_plan(name: str) -> Plan:
    is_file = Path(name).is_file() and name not in example_names()
    if is_file or Path(name).suffix or len(Path(name).parts) > 1:
        return read_plan(Path(name))
    return plan_from_text(example_text(name), name)
