"""The best link for the mean trip in the plane: branch and bound over pairs of squares.

The pairs with the lowest bounds are quartered, a batch at a time, and the most promising centres
are tried as links. It ends when no pair could improve on the best link.
"""

import math

import numpy as np

from travelator.model.types import Floats, Indices
from travelator.solvers.limits import link_within_limits
from travelator.solvers.mean.plateaus import MOST_TRIPS, Plateaus
from travelator.solvers.mean.squares import SquarePairs, Squares
from travelator.solvers.mean.times import MeanTimes
from travelator.solvers.problem import Problem
from travelator.solvers.result import BestSoFar, SearchResult

_USUAL_BATCH = 32  # pairs of squares; there are more while very many are open
_WORK_IN_A_BATCH = 2e7  # in trips, with a row of a table counted as 50
_SPLITS_BEFORE_PLATEAUS = 1000
_CENTRES_TRIED = 2  # of each batch
_MOST_PLACES_TO_TRY = 10_000
_LEAST_GAIN = 1e-12  # a share of the mean; less is rounding
_SHARE_OF_TOLERANCE = 0.99  # the rest is left for rounding


def best_for_mean(problem: Problem) -> SearchResult:
    """The one link with the least mean trip or, if that meets the goal, the shortest that does."""
    trips = MeanTimes(problem)
    squares = Squares(problem, trips)
    best = BestSoFar(problem, trips.mean_before, seen=())
    with problem.monitor.stoppable():
        search = _SquareSearch(problem, trips, squares, best, cap=None)
        search.try_link(squares.middle, squares.middle)
        search.run()
        best.prefer_no_link()
        if best.links and problem.goal_is_met_by(best.value) and not problem.device.is_elevator:
            _SquareSearch(problem, trips, squares, best, cap=best.allowance()).run()
    return best.result()


class _SquareSearch:
    """Improves `best`: it makes the mean least or, with a `cap` on the mean, the length."""

    def __init__(
        self,
        problem: Problem,
        trips: MeanTimes,
        squares: Squares,
        best: BestSoFar,
        cap: float | None,
    ) -> None:
        self._problem = problem
        self._trips = trips
        self._squares = squares
        self._best = best
        self._cap = cap
        self._largest_batch = int(
            np.clip(_WORK_IN_A_BATCH // (len(trips) + 50 * trips.row_count), 2, 512)
        )
        self._splits = 0
        self._lowest_pruned = math.inf
        self._plateaus: Plateaus | None = None

    def run(self) -> None:
        pairs = self._prune(self._squares.whole())
        while len(pairs.bounds) and not self._goal_is_beaten():
            self._report()
            batch, rest = self._choose_batch(pairs)
            if self._suspects_plateau():
                batch, rest = self._close_plateaus(pairs, batch, rest)
            if len(batch):
                children, estimates = self._squares.split(pairs.take(batch), self._cap)
                self._try_centres(children, estimates)
                pairs = pairs.take(rest).joined(children)
            pairs = self._prune(pairs)

    def try_link(self, a: complex, b: complex) -> None:
        """Adopt a link near these ends, if it is better."""
        problem = self._problem
        link = link_within_limits(problem, complex(a), complex(b))
        if link is None:
            return
        length = problem.length_of([link])
        if self._cap is not None and length >= self._best.length:
            return

        ends = np.array([link.a, link.b])[:, None, None, None]  # each a batch of one choice
        at_a, at_b = self._trips.table(lambda points: problem.metric.walks(ends, points))
        ride = np.full((1, 1, 1), problem.device.delay + problem.device.pace * length)
        mean = self._trips.means(at_a, at_b, ride).item()
        if self._cap is None:
            is_better = mean < self._best.value * (1 - _LEAST_GAIN)
        else:
            is_better = mean <= self._cap
        if is_better:
            self._best.adopt([link], mean)

    def _prune(self, pairs: SquarePairs) -> SquarePairs:
        """Keep the pairs that could improve on the best link, and bring the bound up to date."""
        best = self._best
        achieved = best.value if self._cap is None else best.length
        is_open = (pairs.bounds < self._to_beat()) & (pairs.half_sides > self._squares.smallest)
        lowest_pruned = pairs.bounds.min(where=~is_open, initial=math.inf)
        self._lowest_pruned = min(self._lowest_pruned, lowest_pruned)
        pairs = pairs.take(is_open)

        bound = float(min(achieved, self._lowest_pruned, pairs.bounds.min(initial=math.inf)))
        if not self._squares.size:  # with one place to stand, the middle was the only link to try
            bound = achieved
        if self._cap is None:
            best.bound = bound
        else:
            best.cost_bound = bound
        return pairs

    def _to_beat(self) -> float:
        """A pair whose bound reaches this cannot improve the plan by more than the tolerance."""
        problem = self._problem
        best = self._best
        if self._cap is None:
            return best.value * (1 - _SHARE_OF_TOLERANCE * problem.value_tolerance)
        return best.length - _SHARE_OF_TOLERANCE * problem.length_tolerance(best.length, best.value)

    def _goal_is_beaten(self) -> bool:
        return self._cap is None and self._problem.goal.is_beaten_by(self._best.value)

    def _report(self) -> None:
        best = self._best
        if self._cap is None:
            self._problem.monitor.report_value(best.value, best.bound)
        else:
            self._problem.monitor.report_length(best.length, best.cost_bound)

    def _choose_batch(self, pairs: SquarePairs) -> tuple[Indices, Indices]:
        """The pairs with the lowest bounds, and the rest."""
        size = max(len(pairs.bounds) // 8, _USUAL_BATCH)
        size = min(size, self._largest_batch, len(pairs.bounds))
        self._splits += size
        order = np.argpartition(pairs.bounds, size - 1)
        return order[:size], order[size:]

    def _suspects_plateau(self) -> bool:
        return self._splits >= _SPLITS_BEFORE_PLATEAUS and len(self._trips) <= MOST_TRIPS

    def _close_plateaus(
        self, pairs: SquarePairs, batch: Indices, rest: Indices
    ) -> tuple[Indices, Indices]:
        """Raise the batch's bounds in place. Those that then need no split join the rest."""
        if self._plateaus is None:
            self._plateaus = Plateaus(self._problem, self._trips, self._cap, self._offer)
        radii = pairs.half_sides[batch] * self._squares.radius
        bounds = self._plateaus.bounds(pairs.a[batch], pairs.b[batch], radii)
        pairs.bounds[batch] = np.maximum(pairs.bounds[batch], bounds)
        is_closed = pairs.bounds[batch] >= self._to_beat()
        return batch[~is_closed], np.concatenate([rest, batch[is_closed]])

    def _offer(self, a: complex, b: complex) -> float:
        self.try_link(a, b)
        return self._to_beat()

    def _try_centres(self, pairs: SquarePairs, estimates: Floats) -> None:
        """Try the centres that look best, and those of the pair with the lowest bound."""
        chosen = [*np.argsort(estimates)[:_CENTRES_TRIED], *np.argsort(pairs.bounds)[:1]]
        for pair in dict.fromkeys(chosen):
            if pairs.bounds[pair] < math.inf:
                self.try_link(pairs.a[pair], pairs.b[pair])

        places = self._trips.places
        if len(pairs.bounds) and len(places) < _MOST_PLACES_TO_TRY:
            # A best link often has its ends right at places.
            pair = pairs.bounds.argmin()
            a = places[np.abs(places - pairs.a[pair]).argmin()]
            b = places[np.abs(places - pairs.b[pair]).argmin()]
            if max(abs(a - pairs.a[pair]), abs(b - pairs.b[pair])) < 2 * pairs.half_sides[pair]:
                self.try_link(a, a if self._problem.device.is_elevator else b)
