"""Branch and bound over pairs of boxes of candidates, one box for each end of the link.

For a pair of boxes, each place's least time to either box, and the gap between the two, bound
every link from one to the other.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from travelator.model.types import Floats, Indices
from travelator.solvers.candidates.boxes import CHILDREN, CandidateBoxes
from travelator.solvers.one_link import OneLinkTimes
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import BestSoFar, SearchResult
from travelator.travel.links import LocalLink

ROUNDING = 1e-12  # a share of a time or a length; a smaller gain is no gain

_TRIPS_IN_A_BATCH = 200_000  # summed over its pairs of boxes
_LARGEST_CAP = 1e300  # finite, so that an impossible trip never meets it

Trips = TypeVar("Trips", bound=OneLinkTimes)


class _Batch(NamedTuple):
    """Some pairs of boxes of one depth, lowest bound first."""

    depth: int
    a: Indices
    b: Indices
    bounds: Floats


class CandidateSearch(ABC, Generic[Trips]):
    """The search. An objective's subclass says how the trips' times become one value."""

    breaks_ties_by_length: ClassVar[bool]
    share_unproven = ROUNDING  # of the value, once `improve` is done
    sees_every_trip: ClassVar[bool]  # then the boxes' bounds are bounds on the objective

    def __init__(self, problem: Problem, candidates: Candidates, best: BestSoFar) -> None:
        self.problem = problem
        self.best = best
        self.candidates = candidates

    @cached_property
    def _boxes(self) -> CandidateBoxes:
        return CandidateBoxes(self.problem.metric, *self.candidates)

    @abstractmethod
    def improve(self, cap: float | None) -> None:
        """Adopt the link with the least value or, under a cap on the value, the shortest."""

    @abstractmethod
    def values(self, trips: Trips, table: Floats, a: Indices, b: Indices, rides: Floats) -> Floats:
        """The objective for each child of the boxes `a` with each child of the boxes `b`."""

    def solve(self) -> SearchResult:
        """The best link. The bound covers the candidates, and no other position."""
        problem = self.problem
        best = self.best
        with problem.monitor.stoppable():
            self.improve(cap=None)
            best.bound = best.value * (1 - self.share_unproven)
            best.prefer_no_link()
            if best.links and (self.breaks_ties_by_length or problem.goal_is_met_by(best.value)):
                self.improve(cap=problem.goal.allowance(best.value, _LARGEST_CAP) * (1 + ROUNDING))
                best.cost_bound = best.length * (1 - ROUNDING)
        if problem.monitor.stopped and best.bound >= best.value * (1 - problem.tolerance):
            best.warn_not_shortest()
        return best.result()

    def ever_better_links(
        self, trips: Trips, cap: float | None
    ) -> Iterator[tuple[LocalLink, float]]:
        """Links with their values for these trips: ever lower, or under a cap ever shorter."""
        nodes = self._boxes.nodes
        table = trips.table(lambda points: self.problem.metric.walks(points, nodes[:, None]))
        tables = self._boxes.least_by_depth(table)
        batch_size = int(np.clip(_TRIPS_IN_A_BATCH // trips.work, 16, 2048))
        to_beat = (self.best.value if cap is None else self.best.length) * (1 - ROUNDING)

        root = np.zeros(1, np.intp)
        stack = [_Batch(0, root, root, np.zeros(1))]
        while stack:
            self._report(stack, to_beat, cap)
            batch = stack.pop()
            if batch.bounds[0] >= to_beat:
                continue
            children, values = self._branch(batch, trips, tables[batch.depth], cap, to_beat)
            if children.depth < len(tables):
                stack += reversed(list(_in_batches(children, batch_size)))
                continue
            if len(children.a):
                to_beat = children.bounds[0] * (1 - ROUNDING)
                a = nodes[children.a[0]].item()
                b = nodes[children.b[0]].item()
                yield LocalLink(a, b, self.problem.device), float(values[0])

    def _branch(
        self, batch: _Batch, trips: Trips, table: Floats, cap: float | None, to_beat: float
    ) -> tuple[_Batch, Floats]:
        """The pairs of children that could beat the best link, and bounds on their values."""
        device = self.problem.device
        a = batch.a[batch.bounds < to_beat]
        b = batch.b[batch.bounds < to_beat]
        gaps, can_serve = self._boxes.gaps(batch.depth, a, b, device)
        values = self.values(trips, table, a, b, device.delay + device.pace * gaps)
        bounds = values
        if cap is not None:
            bounds = np.where(values <= cap, gaps, math.inf)

        kept = can_serve & (bounds < to_beat)
        pair, child_a, child_b = np.nonzero(kept)
        order = np.argsort(bounds[kept], kind="stable")
        a = (a[pair] * CHILDREN + child_a)[order]
        b = (b[pair] * CHILDREN + child_b)[order]
        return _Batch(batch.depth + 1, a, b, bounds[kept][order]), values[kept][order]

    def _report(self, stack: list[_Batch], to_beat: float, cap: float | None) -> None:
        best = self.best
        if cap is not None:
            self.problem.monitor.report_length(best.length, 0.0)
            return
        if self.sees_every_trip:
            best.bound = float(min(to_beat, *(batch.bounds[0] for batch in stack)))
        self.problem.monitor.report_value(best.value, best.bound)


def _in_batches(pairs: _Batch, size: int) -> Iterator[_Batch]:
    for first in range(0, len(pairs.a), size):
        run = slice(first, first + size)
        yield _Batch(pairs.depth, pairs.a[run], pairs.b[run], pairs.bounds[run])
