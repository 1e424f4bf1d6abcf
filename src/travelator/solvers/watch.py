"""Time limits, Ctrl-C and progress, shared by every search."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from ..model.outcome import Progress


class _Stop(Exception):
    pass


class Watch:
    """A search calls `tick` inside `stoppable`, and keeps its best plan and bound valid at every moment."""

    def __init__(
        self, limit: float | None = None, progress: Callable[[Progress], object] | None = None, unit: float = 1.0
    ) -> None:
        self.stopped: Literal["time_limit", "interrupted"] | None = None
        self._started = time.monotonic()
        self._limit = math.inf if limit is None else limit
        self._progress = progress
        self._unit = unit  # distance walked in one unit of time
        self._bound: float | None = None

    def tick(self, value: float, bound: float, measure: str = "time") -> None:
        """Report, and stop if it is time. The limit waits until there is some plan to give."""
        elapsed = time.monotonic() - self._started
        if self._progress is not None and not self.stopped:
            unit = self._unit if measure == "time" else 1.0
            bound = min(bound, value if self._bound is None else self._bound)
            self._progress(Progress(float(value) / unit, float(bound) / unit, elapsed, measure))
        if value < math.inf:
            self.check()

    def check(self) -> None:
        if self.stopped == "interrupted" or time.monotonic() - self._started > self._limit:
            raise _Stop

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        try:
            yield
        except _Stop:
            self.stopped = self.stopped or "time_limit"
        except KeyboardInterrupt:
            self.stopped = "interrupted"

    @contextmanager
    def aside(self, grace: float = 0.0) -> Iterator[None]:
        """For a smaller problem, whose bounds say nothing of the whole. The limit waits `grace` seconds."""
        outer = self._bound, self._limit
        self._bound, self._limit = 0.0, self._limit + grace
        try:
            yield
        finally:
            self._bound, self._limit = outer
