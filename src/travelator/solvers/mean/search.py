"""The best link for the mean trip in the plane: branch and bound over pairs of squares.

The pairs with the lowest bounds are quartered, a batch at a time, and the most promising centres
are tried as links. It ends when no pair could improve on the best link.
"""

import math
from collections.abc import Iterable

import numpy as np

from travelator.model.types import Floats, Indices
from travelator.solvers.limits import link_within_limits
from travelator.solvers.mean.plateaus import MOST_TRIPS, Plateaus
from travelator.solvers.mean.squares import SquarePairs, Squares
from travelator.solvers.mean.tangents import PlaneTrips, Tangents
from travelator.solvers.mean.times import MeanTimes
from travelator.solvers.problem import SHARE_OF_TOLERANCE, Problem
from travelator.solvers.result import BestSoFar, SearchResult
from travelator.travel.demand import PairedDemand
from travelator.travel.links import LocalLink
from travelator.travel.norm import Norm
from travelator.travel.trips import LEAST_GAIN

_USUAL_BATCH = 32  # pairs of squares; there are more while very many are open
_BATCH_FOR_MANY_TRIPS = 128  # since the pairs of a batch share their passes over the trips
_LARGEST_BATCH = 512
_SPLITS_BEFORE_PLATEAUS = 1000
_CENTRES_TRIED = 2  # of each batch
_MOST_PLACES_TO_TRY = 10_000


def best_for_mean(problem: Problem) -> SearchResult:
    """The one link with the least mean trip or, if that meets the goal, the shortest that does."""
    trips = _trips_of(problem)
    best = BestSoFar(problem, trips.mean_before, seen=())

    def stop_if_due() -> None:
        if best.value < math.inf:  # the limit waits until there is some plan to give
            problem.monitor.stop_if_due()

    squares = Squares(problem, trips, stop_if_due)
    with problem.monitor.stoppable():
        search = _SquareSearch(problem, trips, squares, best, cap=None)
        search.try_links([(squares.middle, squares.middle)])
        search.run()
        best.prefer_no_link()
        if best.links and problem.goal_is_met_by(best.value) and not problem.device.is_elevator:
            _SquareSearch(problem, trips, squares, best, cap=best.allowance()).run()
    return best.result()


def _trips_of(problem: Problem) -> PlaneTrips:
    demand = problem.held_demand
    if problem.is_tiled:
        from travelator.solvers.mean.tiled import TiledTrips

        assert isinstance(demand, PairedDemand)
        return TiledTrips(problem, demand)
    return MeanTimes(problem, demand)


class _SquareSearch:
    """Improves `best`: it makes the mean least or, with a `cap` on the mean, the length."""

    def __init__(
        self,
        problem: Problem,
        trips: PlaneTrips,
        squares: Squares,
        best: BestSoFar,
        cap: float | None,
    ) -> None:
        self._problem = problem
        self._trips = trips
        self._squares = squares
        self._best = best
        self._cap = cap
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

    def try_links(self, ends: Iterable[tuple[complex, complex]]) -> None:
        """Adopt a link near one of these pairs of ends, if it is better."""
        problem = self._problem
        near = (link_within_limits(problem, complex(a), complex(b)) for a, b in ends)
        links = [link for link in near if link is not None]
        if self._cap is not None:
            links = [link for link in links if problem.length_of([link]) < self._best.length]
        if not links:
            return

        for link, mean in zip(links, self._means_of(links), strict=True):
            if self._cap is None:
                is_better = mean < self._best.value * (1 - LEAST_GAIN)
            else:
                is_better = mean <= self._cap and problem.length_of([link]) < self._best.length
            if is_better:
                self._best.adopt([link], mean)

    def _means_of(self, links: list[LocalLink]) -> list[float]:
        problem = self._problem
        assert isinstance(problem.metric, Norm)
        a = np.array([[link.a] for link in links])
        b = np.array([[link.b] for link in links])
        rides = problem.device.delay + problem.device.pace * problem.metric.walks(a, b)
        tangents = Tangents(problem.metric, a, b, np.zeros_like(a), rides[:, None])
        means: list[float] = self._trips.means_under(tangents).ravel().tolist()
        return means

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
            return best.value * (1 - SHARE_OF_TOLERANCE * problem.value_tolerance)
        return best.length - SHARE_OF_TOLERANCE * problem.length_tolerance(best.length, best.value)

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
        usual = _USUAL_BATCH if len(self._trips) <= MOST_TRIPS else _BATCH_FOR_MANY_TRIPS
        size = max(len(pairs.bounds) // 8, usual)
        size = min(size, _LARGEST_BATCH, len(pairs.bounds))
        self._splits += size
        order = np.argpartition(pairs.bounds, size - 1)
        return order[:size], order[size:]

    def _suspects_plateau(self) -> bool:
        has_few_trips = isinstance(self._trips, MeanTimes) and len(self._trips) <= MOST_TRIPS
        return has_few_trips and self._splits >= _SPLITS_BEFORE_PLATEAUS

    def _close_plateaus(
        self, pairs: SquarePairs, batch: Indices, rest: Indices
    ) -> tuple[Indices, Indices]:
        """Raise the batch's bounds in place. Those that then need no split join the rest."""
        if self._plateaus is None:
            assert isinstance(self._trips, MeanTimes)
            self._plateaus = Plateaus(self._problem, self._trips, self._cap, self._offer)
        radii = pairs.half_sides[batch] * self._squares.radius
        bounds = self._plateaus.bounds(pairs.a[batch], pairs.b[batch], radii)
        pairs.bounds[batch] = np.maximum(pairs.bounds[batch], bounds)
        is_closed = pairs.bounds[batch] >= self._to_beat()
        return batch[~is_closed], np.concatenate([rest, batch[is_closed]])

    def _offer(self, a: complex, b: complex) -> float:
        self.try_links([(a, b)])
        return self._to_beat()

    def _try_centres(self, pairs: SquarePairs, estimates: Floats) -> None:
        """Try the centres that look best, and those of the pair with the lowest bound."""
        chosen = [*np.argsort(estimates)[:_CENTRES_TRIED], *np.argsort(pairs.bounds)[:1]]
        is_allowed = pairs.bounds < math.inf
        ends = [
            (pairs.a[pair], pairs.b[pair]) for pair in dict.fromkeys(chosen) if is_allowed[pair]
        ]

        places = self._trips.places
        if len(pairs.bounds) and len(places) < _MOST_PLACES_TO_TRY:
            # A best link often has its ends right at places.
            pair = pairs.bounds.argmin()
            a = places[np.abs(places - pairs.a[pair]).argmin()]
            b = places[np.abs(places - pairs.b[pair]).argmin()]
            if max(abs(a - pairs.a[pair]), abs(b - pairs.b[pair])) < 2 * pairs.half_sides[pair]:
                ends.append((a, a if self._problem.device.is_elevator else b))
        self.try_links(ends)
