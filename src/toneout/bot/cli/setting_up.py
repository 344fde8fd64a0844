"""The commands that take a center live."""

import json
from importlib.resources import files
from pathlib import Path

from cyclopts import App

from toneout.bot.settings import ENV_FILE, Settings, SetupError
from toneout.dispatch.plan.reading import DEFAULT_EXAMPLE, example_text, read_plan
from toneout.dispatch.words import counted
from toneout.handlers.slack.manifest import manifest as app_manifest


def register(app: App) -> None:
    for command in (manifest, init, check):
        app.command(command)


def manifest() -> None:
    """Print the Slack app manifest."""
    print(json.dumps(app_manifest(), indent=2))


def init(example: str = DEFAULT_EXAMPLE, /) -> None:
    """Write a plan and a .env to edit. Never overwrites.

    Parameters
    ----------
    example
        The example plan to start from.
    """
    starters = (
        (Settings.load().toneout_plan, example_text(example), 0o666),
        (ENV_FILE, (files("toneout.bot") / "env.example").read_text("utf-8"), 0o600),
    )
    for path, text, mode in starters:
        try:
            path.touch(mode, exist_ok=False)
            path.write_text(text, "utf-8")
        except FileExistsError:
            print(f"Kept {path}, which is already there.")
        except OSError as error:
            raise SetupError(
                f"Cannot write {path}: {error.strerror}. Try another folder."
            ) from None
        else:
            print(f"Wrote {path}.")
    print("Put your people in the plan and your tokens in .env, then run toneout check.")


def check(plan: Path | None = None, /) -> None:
    """Validate the plan, and give the file, line and remedy of each fault.

    Parameters
    ----------
    plan
        The plan's file, if not the one in TONEOUT_PLAN.
    """
    path = plan or Settings.load().toneout_plan
    for code, center in read_plan(path).centers.items():
        resources = sum(len(unit.resources) for unit in center.units.values())
        parts = (
            (len(center.units), "unit"),
            (resources, "resource"),
            (len(center.rotations), "list"),
        )
        print(f"{code}: {', '.join(counted(*part) for part in parts)}")
        for name, unit in center.units.items():
            if not unit.duty_officers:
                print(f"  {name} has no duty officer, so orders will pass it over.")
    print("The plan is good.")
