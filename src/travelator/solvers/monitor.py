"""Time limits, Ctrl-C and progress, which every search shares."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Literal

from travelator.model.results import Progress


class _TimeIsUp(Exception):
    pass


class SearchMonitor:
    """A search runs inside `stoppable`, and calls `report_value` or `report_length` at each step.

    Attributes:
        stopped: why the search was stopped, if it was.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Callable[[Progress], object] | None = None,
        scale: float = 1.0,
        measures: tuple[str, str] = ("time", "length"),
    ) -> None:
        """`scale` turns a local value into the user's. `measures` name the value and the cost."""
        self.stopped: Literal["time_limit", "interrupted"] | None = None
        self._started = time.monotonic()
        self._time_limit = math.inf if time_limit is None else time_limit
        self._progress = progress
        self._scale = scale
        self._value_measure, self._cost_measure = measures
        self._in_subproblem = False

    def limit_time(self, seconds: float) -> None:
        """Set the time limit, which counts from the start."""
        self._time_limit = seconds

    def report_value(self, value: float, bound: float) -> None:
        """Tell of the best value and its bound, and stop the search if it is time."""
        self._report(value / self._scale, bound / self._scale, self._value_measure)

    def report_length(self, length: float, bound: float) -> None:
        """The same, while links are shortened."""
        self._report(length, bound, "length")

    def report_cost(self, cost: float, bound: float) -> None:
        """The same, while a layout that meets its target is made cheaper."""
        self._report(cost, bound, self._cost_measure)

    def stop_if_due(self) -> None:
        """Leave the `stoppable` block, if the time is up or the user has interrupted."""
        if self.stopped == "interrupted" or self._elapsed() > self._time_limit:
            raise _TimeIsUp

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """A block that the time limit or Ctrl-C ends quietly."""
        try:
            yield
        except _TimeIsUp:
            self.stopped = self.stopped or "time_limit"
        except KeyboardInterrupt:
            self.stopped = "interrupted"

    @contextmanager
    def subproblem(self, grace: float = 0.0) -> Iterator[None]:
        """For a smaller problem, whose bounds say nothing of the whole. It has `grace` s more."""
        time_limit = self._time_limit
        was_in_subproblem = self._in_subproblem
        self._time_limit += grace
        self._in_subproblem = True
        try:
            yield
        finally:
            self._time_limit = time_limit
            self._in_subproblem = was_in_subproblem

    @contextmanager
    def share_of_time(self, share: float, least: float) -> Iterator[None]:
        """A subproblem that ends quietly at a share of the time limit, or after `least` seconds.

        The search goes on, and still has the rest of its time.
        """
        own_time = share * self._time_limit
        with self.subproblem(), suppress(_TimeIsUp):
            self._time_limit = max(own_time, least)
            yield
        self._time_limit += max(min(self._elapsed(), least) - own_time, 0)

    def _report(self, value: float, bound: float, measure: str) -> None:
        if self._progress is not None and not self.stopped:
            bound = 0.0 if self._in_subproblem else min(bound, value)
            self._progress(Progress(float(value), float(bound), self._elapsed(), measure))
        if value < math.inf:  # the limit waits until there is some plan to give
            self.stop_if_due()

    def _elapsed(self) -> float:
        return time.monotonic() - self._started
