"""Chan's technique, rotation and the grid. Each tries the link's directions wedge by wedge."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from travelator.model.types import Indices, Points
from travelator.solvers.paper.wedge import Pair, Wedge, WedgeProgram
from travelator.solvers.problem import Problem
from travelator.solvers.result import BestSoFar, SearchResult
from travelator.solvers.worst.shorten import LENGTH_PRECISION
from travelator.travel.demand import PairedDemand
from travelator.travel.links import LocalLink
from travelator.travel.times import TravelTimes
from travelator.worst_trip.finder import finder_for
from travelator.worst_trip.slow_trip import SlowTrip

_COUNT_ROUNDING = 1e-12  # so that a whole number of wedges is not rounded up
_SHARE_LOST_TO_ANGLES = 0.99  # of the tolerance; the rest covers each angle's own solve
_MOST_CELLS = 1 << 22  # or four for each place; a finer grid is no gain, and is not used


def by_chan(problem: Problem) -> SearchResult:
    """Exact. At speed v, a free two-way link needs wedges of half-angle arcsin(1 / v) at most."""
    device = problem.device
    wedges: Iterable[Wedge] = [Wedge(device.heading)]
    if device.heading is None and device.two_way:
        count = math.ceil(math.pi / (2 * math.asin(device.pace)) - _COUNT_ROUNDING)
        wedges = _fan(count, spread=math.pi / (2 * count))

    search = _WedgeSearch(problem)
    search.minimise_time(wedges)
    if search.best.links and not (device.is_elevator or problem.monitor.stopped):
        search.minimise_length()
    return search.best.result()


def by_rotation(problem: Problem) -> SearchResult:
    """Within the tolerance, by trying evenly spaced angles.

    Turning a link of length L by an angle x about one end costs a rider at most x L, and the
    ride itself takes L / v.
    """
    loss = _SHARE_LOST_TO_ANGLES * problem.tolerance
    count = math.ceil(math.pi / (2 * loss * problem.device.pace))
    search = _WedgeSearch(replace(problem, tolerance=min(1e-6, loss / 200)))
    search.minimise_time(_fan(count, spread=0.0))
    found = search.best.result()
    return found._replace(bound=found.bound / (1 + loss), promise="approximate")


def by_grid(problem: Problem) -> SearchResult:
    """Rotation on one place from each cell of a grid. A bound for some is a bound for them all."""
    demand = problem.held_demand
    assert isinstance(demand, PairedDemand)
    tolerance = problem.tolerance / 2  # half each for the grid and for the rotation

    # No link makes the longest trip quicker than 1 / v of its length, and a cell moves each of a
    # trip's two ends by up to its diagonal.
    from_first = np.abs(demand.destinations - demand.origins[0]).max()
    to_first = np.abs(demand.origins - demand.destinations[0]).max()
    cell = tolerance * max(from_first, to_first) * problem.device.pace / (2 * math.sqrt(2))

    origin_rows = destination_rows = _one_in_each_cell(demand.origins, cell)
    origins = destinations = demand.origins[origin_rows]
    if not demand.all_pairs:
        destination_rows = _one_in_each_cell(demand.destinations, cell)
        destinations = demand.destinations[destination_rows]
    thinned = PairedDemand(origins, destinations, demand.all_pairs)
    find_worst = finder_for(thinned, problem.metric)
    found = by_rotation(
        replace(
            problem,
            demand=thinned,
            find_worst=find_worst,
            worst_before=find_worst(problem.existing),
            tolerance=tolerance,
        )
    )

    def in_whole_demand(trip: SlowTrip) -> SlowTrip:
        origin = int(origin_rows[trip.origin])
        return trip._replace(origin=origin, destination=int(destination_rows[trip.destination]))

    worst = problem.find_worst(problem.existing.with_links(found.links))
    links = found.links if worst.time < problem.worst_before.time else ()
    seen = tuple(map(in_whole_demand, found.seen))
    return found._replace(links=links, value=worst.time, worst=worst, seen=seen)


class _Solved(NamedTuple):
    wedge: Wedge
    bound: float
    trips: list[Pair]  # those that define its optimum


class _WedgeSearch:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._solved: list[_Solved] = []
        self.best = BestSoFar.for_worst_trip(problem)

    def minimise_time(self, wedges: Iterable[Wedge]) -> None:
        """The best link of any wedge. The bound covers the wedges, once all have been solved."""
        problem = self._problem
        best = self.best
        trips = [(problem.worst_before.origin, problem.worst_before.destination)]
        with problem.monitor.stoppable():
            for wedge in wedges:
                problem.monitor.report_value(best.value, 0.0)
                program = WedgeProgram(problem, wedge, to_beat=best.value * (1 - problem.slack))
                optimum, trips = program.solve(start=trips)
                self._solved.append(_Solved(wedge, optimum.bound, trips))
                if optimum.times is None:
                    continue
                links, worst = self._judge(optimum.times, trips)
                if worst.time < best.value:
                    best.adopt(links, worst.time, worst)
            best.bound = min(best.value, *(solved.bound for solved in self._solved))
            best.prefer_no_link()

    def minimise_length(self) -> None:
        """The same again for the length, in the wedges that reach the best time."""
        problem = self._problem
        best = self.best
        cap = best.value * (1 + problem.slack)
        length_bound = math.inf
        is_proven = False
        with problem.monitor.stoppable():
            for solved in self._solved:
                if solved.bound > cap:
                    continue
                problem.monitor.report_length(best.length, 0.0)
                program = WedgeProgram(problem, solved.wedge, to_beat=best.length, cap=cap)
                optimum, trips = program.solve(start=solved.trips)
                length_bound = min(length_bound, optimum.bound)
                if optimum.times is not None:
                    links, worst = self._judge(optimum.times, trips)
                    best.adopt(links, worst.time, worst)
            is_proven = length_bound >= best.length - LENGTH_PRECISION * cap
        if not is_proven:
            best.warn_not_shortest()

    def _judge(self, times: TravelTimes, trips: list[Pair]) -> tuple[list[LocalLink], SlowTrip]:
        """A wedge's link as the user's device, and its worst trip. Its own trips are remembered."""
        demand = self._problem.held_demand
        for origin, destination in trips:
            start = demand.origins[origin]
            end = demand.destinations[destination]
            self.best.seen.append(SlowTrip(0.0, origin, destination, start, end))
        links = [link._replace(device=self._problem.device) for link in times.links]
        return links, self._problem.find_worst(times)


def _fan(count: int, spread: float) -> Iterator[Wedge]:
    """Wedges whose axes are evenly spaced over a half turn."""
    return (Wedge(cmath.rect(1, math.pi * k / count), spread) for k in range(count))


def _one_in_each_cell(points: Points, cell: float) -> Indices:
    """The row of one point from each square cell of that size, in linear time."""
    if not cell:
        return np.arange(len(points))
    cells = (np.ptp(points.real) / cell + 1) * (np.ptp(points.imag) / cell + 1)
    if cells > max(4 * len(points), _MOST_CELLS):
        return np.arange(len(points))
    x = ((points.real - points.real.min()) / cell).astype(np.intp)
    y = ((points.imag - points.imag.min()) / cell).astype(np.intp)
    row_in_cell = np.full((x.max() + 1, y.max() + 1), -1)
    row_in_cell[x, y] = np.arange(len(points))
    return row_in_cell[row_in_cell >= 0]
