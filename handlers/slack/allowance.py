"""Keeping the calls that Toneout can do without inside one of Slack's rate limits."""

from collections import deque
from collections.abc import Callable
from datetime import datetime, timedelta

MINUTE = timedelta(minutes=1)


class Allowance:
    def __init__(
        self, a_minute: int, now: Callable[[], datetime], processes: Callable[[], int]
    ) -> None:
        """Slack's limits are for the whole app, so its `processes` take equal shares."""
        self._a_minute = a_minute
        self._now = now
        self._processes = processes
        self._calls: deque[datetime] = deque()
        self._paused_until: datetime | None = None

    @property
    def left(self) -> int:
        now = self._now()
        while self._calls and self._calls[0] <= now - MINUTE:
            self._calls.popleft()
        if self._paused_until and now < self._paused_until:
            return 0
        return max(self._a_minute // self._processes() - len(self._calls), 0)

    @property
    def is_ample(self) -> bool:
        """More than half is left, so a call that matters less may be made."""
        return self.left * 2 > self._a_minute // self._processes()

    def take(self) -> bool:
        """Count one call, unless none is left."""
        if not self.left:
            return False
        self._calls.append(self._now())
        return True

    def pause(self, seconds: float) -> None:
        until = self._now() + timedelta(seconds=seconds)
        self._paused_until = max(until, self._paused_until or until)
