"""One line of the benchmark's output."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    most: float | None = None
    """The target, if there is one."""

    def __str__(self) -> str:
        line = f"{self.name:<66}{self.value:>9.2f} {self.unit:<3}"
        if self.most is None:
            return line.rstrip()
        return f"{line} target {self.most:g}: {'met' if self.value <= self.most else 'MISSED'}"


def percentile(values: Sequence[float], percent: float) -> float:
    """By nearest rank, so that it is a value that was seen."""
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1]
