"""A plan of any number of like centers, each with nine units of two engines."""

from typing import Any

UNITS = [f"U{n}" for n in range(1, 10)]


def code_of(center: int) -> str:
    return f"C{center:03}"


def plan_data(centers: int, **policy: Any) -> dict[str, Any]:
    return {"centers": {code_of(n): _center(code_of(n), policy) for n in range(centers)}}


def _center(code: str, policy: dict[str, Any]) -> dict[str, Any]:
    units = {
        unit: {
            "duty_officers": [f"U0{code}{unit}"],
            "resources": [
                {"call_sign": f"E-{n}{m}", "kind": "engine", "type": "3"} for m in (1, 2)
            ],
        }
        for n, unit in enumerate(UNITS, 1)
    }
    return {
        "timezone": "America/Denver",
        "channel": f"C0{code}DESK",
        "dispatchers": [f"U0{code}DESK"],
        "units": units,
        "rotations": {"engines": {"kind": "engine", "order": UNITS, **policy}},
    }
