"""The paper's methods for one link in the Euclidean plane: Chan's technique, rotation and the grid.

Each splits the link's directions into wedges. Within a wedge, a trip can gain by riding one way only, so its
time is the least of a constant and a convex function, and the problem is LP-type.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .. import lptype
from ..model.types import Indices, Points
from ..worst.demand import Listed, Pairs, Worst
from ..worst.finder import decide, finder_for
from ..worst.routes import Ride, Routes
from ..worst.tiles import slowest_pair
from .cone import Path, place
from .limits import fit
from .problem import Problem, Solution, not_shortest

_DIMENSION = 5  # four coordinates and the time
_DIRECT = 150  # up to this many places on a side, a subset is not split

Pair = tuple[int, int]
Subset = tuple[Indices, Indices]  # origins and destinations; one and the same array for all pairs


class Wedge(NamedTuple):
    """Links whose direction is within `spread` of `axis`. With no axis, any one-way link."""

    axis: complex | None
    spread: float = 0.0


class _Optimum(NamedTuple):
    routes: Routes | None  # None once the wedge is out of the running
    bound: float
    allowed: float = math.inf  # a slower trip violates it


class _Program:
    """The LP-type problem of one wedge: the least time, or with a `cap` on that, the least length."""

    def __init__(self, problem: Problem, wedge: Wedge, cutoff: float, cap: float | None = None) -> None:
        assert isinstance(problem.demand, Pairs | Listed)
        self.demand: Pairs | Listed = problem.demand
        if wedge.axis is not None and not wedge.spread:
            problem = replace(problem, spec=replace(problem.spec, heading=wedge.axis))
        self.problem, self.cutoff, self.cap = problem, cutoff, cap
        self.axis = wedge.axis if problem.spec.two_way else None
        turn = cmath.rect(1, math.pi / 2 - wedge.spread) if wedge.spread else 1
        self.forward = [] if self.axis is None else list({self.axis * turn: 0, self.axis / turn: 0})

    def optimum(self, pairs: Sequence[Pair]) -> _Optimum:
        """The trips that ride are the longest few. Bisect on how many."""
        problem, trips = self.problem, []
        for i, j in pairs:
            s, t = complex(self.demand.origins[i]), complex(self.demand.destinations[j])
            if self.axis is not None and ((t - s) / self.axis).real < 0:
                s, t = t, s
            trips.append((float(problem.fixed.times(s, t)), Path(problem.spec.delay, ((0, s), (1, t)), (0,))))
        trips.sort(key=lambda trip: -trip[0])
        today, paths = [trip[0] for trip in trips] + [0.0], [trip[1] for trip in trips]

        def ride(riders: int) -> tuple[float, Routes]:
            ends, bound = place(problem, paths[:riders], self.cap, forward=self.forward)
            link = fit(problem, ends[0], ends[1])
            return bound or 0.0, problem.fixed.plus([link] if link else [])

        def slowest(routes: Routes) -> float:
            return max(float(routes.times(path.walks[0][1], path.walks[1][1])) for path in paths)

        if self.cap is not None:
            bound, routes = ride(max(1, sum(time > self.cap for time in today)))
            allowed = self.cap * (1 + problem.slack)
            return _Optimum(routes if bound < self.cutoff and slowest(routes) <= allowed else None, bound, allowed)
        bound, routes, low, high = today[0], problem.fixed, max(1, today.count(math.inf)), len(paths)
        while low <= high:
            riders = (low + high + 1) // 2
            value, found = ride(riders)
            if max(value, today[riders]) < bound:
                bound, routes = max(value, today[riders]), found
            low, high = (riders + 1, high) if value < today[riders] else (low, riders - 1)
        return _Optimum(routes if bound < self.cutoff else None, bound, slowest(routes) * (1 + problem.slack))

    def late(self, optimum: _Optimum, i: Indices | int, j: Indices | int) -> Any:
        if optimum.routes is None:
            return np.zeros(np.shape(i), dtype=bool)
        return np.greater(optimum.routes.times(self.demand.origins[i], self.demand.destinations[j]), optimum.allowed)

    def violator(self, optimum: _Optimum, subset: Subset | None) -> Pair | None:
        if optimum.routes is None:
            return None
        if subset is None:
            return next(filter(None, (self.violator(optimum, part) for part in self.split(None))), None)
        reds, blues = subset
        origins = self.demand.origins[reds]
        destinations = origins if blues is reds else self.demand.destinations[blues]
        if self.split(subset):
            pair = decide(optimum.routes, origins, destinations, optimum.allowed)
        else:
            pair = slowest_pair(optimum.routes, origins, destinations)
        if pair is None or not self.late(optimum, reds[pair[0]], blues[pair[1]]):
            return None
        return int(reds[pair[0]]), int(blues[pair[1]])

    def split(self, subset: Subset | None) -> list[Subset]:
        """None stands for the whole demand. Rows are shuffled once, so that every subset is a fair sample."""
        assert isinstance(self.demand, Pairs)
        if subset is None:
            shuffle = np.random.default_rng(self.problem.seed).permutation
            if self.demand.levels is not None:
                return [(shuffle(a), shuffle(b)) for a, b in self.demand.splits(self.problem.spec.name == "elevator")]
            reds = shuffle(len(self.demand.origins))
            return [(reds, reds if self.demand.among else shuffle(len(self.demand.destinations)))]
        reds, blues = subset
        if max(len(reds), len(blues)) <= _DIRECT:
            return []
        if reds is blues:  # two of three thirds hold any pair
            q, r, s = np.array_split(reds, 3)
            return [(rows, rows) for rows in map(np.concatenate, ((q, r), (r, s), (q, s)))]
        halves = [np.array_split(side, 1 + (len(side) > 1)) for side in subset]
        return [(a, b) for a in halves[0] for b in halves[1]]

    def solve(self, start: Sequence[Pair]) -> tuple[_Optimum, list[Pair]]:
        seed = self.problem.seed
        if isinstance(self.demand, Listed):
            listed = lptype.solve(
                np.arange(self.demand.size),
                lambda rows: self.optimum([(row, row) for row in rows]),
                lambda optimum, rows: self.late(optimum, rows, rows),
                dimension=_DIMENSION,
                seed=seed,
                start=[i for i, _ in start],
            )
            return listed.solution, [(row, row) for row in listed.constraints]
        whole: Subset | None = None
        implicit = lptype.solve_implicit(
            whole,
            self.optimum,
            lambda optimum, pair: bool(self.late(optimum, *pair)),
            self.violator,
            self.split,
            dimension=_DIMENSION,
            start=start,
            seed=seed,
        )
        return implicit.solution, list(implicit.constraints)


def _over_wedges(problem: Problem, wedges: Iterator[Wedge], exact: bool) -> Solution:
    """The best link of any wedge. The bound covers the wedges, and holds only once all have been solved."""
    best, watch, demand = Solution.no_link(problem), problem.watch, problem.demand
    assert isinstance(demand, Pairs | Listed)
    slack, pairs = problem.slack, [(problem.before.i, problem.before.j)]
    solved: list[tuple[float, Wedge, list[Pair]]] = []

    def consider(routes: Routes, pairs: list[Pair]) -> tuple[tuple[Ride, ...], Worst]:
        best.seen += [Worst(0.0, i, j, demand.origins[i], demand.destinations[j]) for i, j in pairs]
        return tuple(ride._replace(spec=problem.spec) for ride in routes.rides), problem.finder(routes)

    def shorten() -> bool:
        """The same again for the length, in the wedges that reach the time. Say whether it is proven."""
        cap, floor = best.value * (1 + slack), math.inf
        for bound, wedge, start in solved:
            if bound <= cap:
                watch.tick(problem.length(best.rides), 0.0, "length")
                optimum, found = _Program(problem, wedge, problem.length(best.rides), cap).solve(start)
                floor = min(floor, optimum.bound)
                if optimum.routes is not None:
                    rides, worst = consider(optimum.routes, found)
                    best.adopt(rides, worst.time, worst)
        return floor >= problem.length(best.rides) - 1e-4 * cap

    with watch.stoppable():
        for wedge in wedges:
            watch.tick(best.value, 0.0)
            optimum, pairs = _Program(problem, wedge, best.value * (1 - slack)).solve(pairs)
            solved.append((optimum.bound, wedge, pairs))
            if optimum.routes is not None:
                rides, worst = consider(optimum.routes, pairs)
                if worst.time < best.value:
                    best.adopt(rides, worst.time, worst)
        best.bound = min(best.value, *(bound for bound, *_ in solved))
        best.prefer_no_link(problem, problem.before.time)
    if exact and best.rides and not (problem.spec.is_point or watch.stopped):
        proven = False
        with watch.stoppable():
            proven = shorten()
        best.warnings += [] if proven else [not_shortest(watch)]
    return best


def _fan(count: int, spread: float) -> Iterator[Wedge]:
    return (Wedge(cmath.rect(1, math.pi * k / count), spread) for k in range(count))


def by_chan(problem: Problem) -> Solution:
    """Exact. A free two-way link takes one wedge of half-angle arcsin(1/v) for each part of a half turn."""
    spec = problem.spec
    if spec.heading is not None or not spec.two_way:
        return _over_wedges(problem, iter([Wedge(spec.heading)]), exact=True)
    count = math.ceil(math.pi / (2 * math.asin(spec.pace)) - 1e-12)
    return _over_wedges(problem, _fan(count, math.pi / (2 * count)), exact=True)


def by_rotation(problem: Problem) -> Solution:
    """Turning a link of length L by an angle x about one end costs a rider at most x L, and the ride is L / v."""
    loss = 0.99 * problem.tolerance  # the rest covers the tolerance of each angle's solve
    count = math.ceil(math.pi / (2 * loss * problem.spec.pace))
    best = _over_wedges(replace(problem, tolerance=min(1e-6, loss / 200)), _fan(count, 0.0), exact=False)
    best.bound, best.promise = best.bound / (1 + loss), "approximate"
    return best


def by_grid(problem: Problem) -> Solution:
    """Rotation on one place from each cell. A bound for some of the places is a bound for them all."""

    demand, ground = problem.demand, problem.fixed.ground
    assert isinstance(demand, Pairs)
    # No link makes the longest trip quicker than 1/v of its length, and a cell moves each end by its diagonal.
    longest = max(
        np.abs(demand.destinations - demand.origins[0]).max(), np.abs(demand.origins - demand.destinations[0]).max()
    )
    cell = problem.tolerance / 2 * longest * problem.spec.pace / (2 * math.sqrt(2))
    reds = _one_in_each_cell(demand.origins, cell)
    blues = reds if demand.among else _one_in_each_cell(demand.destinations, cell)
    origins = demand.origins[reds]
    few = Pairs(origins, origins if demand.among else demand.destinations[blues])
    finder = finder_for(few, ground)
    best = by_rotation(
        replace(problem, demand=few, finder=finder, before=finder(problem.fixed), tolerance=problem.tolerance / 2)
    )
    best.seen = [trip._replace(i=int(reds[trip.i]), j=int(blues[trip.j])) for trip in best.seen]
    worst = problem.finder(problem.fixed.plus(best.rides))
    best.adopt(best.rides if worst.time < problem.before.time else (), worst.time, worst)
    return best


def _one_in_each_cell(points: Points, cell: float) -> Indices:
    """In linear time. A grid that would outnumber the places by far is no gain, and is not used."""
    width, height = np.ptp(points.real), np.ptp(points.imag)
    if not cell or (width / cell + 1) * (height / cell + 1) > max(4 * len(points), 1 << 22):
        return np.arange(len(points))
    x, y = (((axis - axis.min()) / cell).astype(np.intp) for axis in (points.real, points.imag))
    table = np.full((x.max() + 1, y.max() + 1), -1)
    table[x, y] = np.arange(len(points))
    return table[table >= 0]
