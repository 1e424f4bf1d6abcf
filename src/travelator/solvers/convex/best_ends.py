"""The best ends for some trips whose routes are given.

With the ends x as the variables, the two programs are

    minimise t             such that  time(route, x) <= t    for each route, and
    minimise Σ |b - a|     such that  time(route, x) <= cap  for each route.

Both keep to the device's angle and length, and to a convex area for each end. Every norm becomes
a variable in a cone. The dual solution proves a lower bound.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from travelator.solvers.convex.program import Program, Terms
from travelator.solvers.convex.route_cost import RouteCost, Walk
from travelator.solvers.ends import Ends, Sides, ends_of
from travelator.solvers.problem import Problem
from travelator.travel.norm import Norm

_ACCURACY = 1e-8  # of a program of unit size
_MOST_ATTEMPTS = 3
_MOST_SCALE = 8  # times the answer; a guess that is farther off costs digits, and is made again
_NO_LENGTH = 1e-8  # a share of the scale; a mandatory link may be shortest with no length at all


class BestEnds(NamedTuple):
    """The ends of the routes' links, and a bound on the time, or with a cap on the length."""

    ends: Ends
    bound: float | None  # infinite if nothing is feasible, and None if nothing was proven


class Limits(NamedTuple):
    """What the ends must keep to, beyond the device's own limits."""

    cap: float | None = None  # on every route's time
    areas: Sequence[Sides] = ()  # if there are any, one for each end
    forward: Sequence[complex] = ()  # the first link may not point against any of these


def best_ends(problem: Problem, routes: Sequence[RouteCost], limits: Limits) -> BestEnds:
    """The ends that make the slowest route quickest or, under a cap, the links shortest."""
    guess = _guess_ends(problem, routes)
    if _can_ride_door_to_door(problem, routes, limits):
        return BestEnds(guess, routes[0].time(problem, guess))

    for _ in range(_MOST_ATTEMPTS):
        program = _EndsProgram(problem, routes, limits, guess)
        found = program.solve()
        if found.bound is None or found.bound == math.inf:
            break
        if program.scale <= _MOST_SCALE * (limits.cap or found.bound):
            break
        guess = found.ends
    return found


def _can_ride_door_to_door(problem: Problem, routes: Sequence[RouteCost], limits: Limits) -> bool:
    """Whether there is one trip on one link, which nothing keeps from its two places."""
    device = problem.device
    if len(routes) > 1 or limits.cap is not None or limits.areas or limits.forward:
        return False
    (route,) = routes
    is_one_trip = len(route.links) == 1 and [walk.share for walk in route.walks] == [1, 1]
    return is_one_trip and device.heading is None and device.max_length == math.inf


def _guess_ends(problem: Problem, routes: Sequence[RouteCost]) -> Ends:
    """Each end at the first fixed point that is walked to or from it.

    The best end is within the best time of that point. So the program is well scaled, even when
    the time is tiny beside the distance between the ends.
    """
    device = problem.device
    walked_to = {
        walk.end: walk.point
        for route in reversed(routes)
        for walk in route.walks
        if walk.other_end is None
    }
    anywhere = next(iter(walked_to.values()))
    guess = {}
    for link in sorted({link for route in routes for link in route.links}):
        end_a, end_b = ends_of(link)
        a = walked_to.get(end_a, walked_to.get(end_b, anywhere))
        b = walked_to.get(end_b, a)
        if device.is_elevator:
            a = b = (a + b) / 2
        elif device.heading is not None:
            b = a + device.heading * ((b - a) / device.heading).real
        guess[end_a] = a
        guess[end_b] = b
    return guess


class _Length(NamedTuple):
    """A link's length, as a variable in a unit of its own."""

    variable: int
    unit: float


class _EndsProgram:
    """The variables are the ends' shifts from a guess, in units of `scale`."""

    def __init__(
        self, problem: Problem, routes: Sequence[RouteCost], limits: Limits, guess: Ends
    ) -> None:
        assert isinstance(problem.metric, Norm)
        self._problem = problem
        self._routes = routes
        self._limits = limits
        self._guess = guess
        self._guessed_steps = {end // 2: guess[end + 1] - guess[end] for end in list(guess)[::2]}
        self._guessed_lengths = {
            link: problem.metric.link_length(0j, step) for link, step in self._guessed_steps.items()
        }
        # Each limit on a position or a direction, with the room that the guess leaves it.
        self._sides = [
            (end, side.inward, _along(side.inward, guess[end] - side.point))
            for end in (guess if limits.areas else ())
            for side in limits.areas[end]
        ]
        self._aims = [(way, _along(way, self._guessed_steps[0])) for way in limits.forward]
        self.scale = self._choose_scale()

        self._program = Program(problem.metric.p)
        self._shifts: dict[int, Terms] = {}  # of each end
        self._stretches: dict[int, Terms] = {}  # of each link's step from a to b
        self._lengths: dict[int, _Length] = {}
        self._walks: dict[tuple[int, complex, int | None], int] = {}

    def solve(self) -> BestEnds:
        """Build the program and solve it."""
        cap = self._limits.cap
        if not self.scale:  # the guess is within every limit, and takes no time
            return BestEnds(
                self._guess, 0.0 if cap is None else sum(self._guessed_lengths.values())
            )
        self._add_ends()
        self._add_areas_and_aims()
        self._add_lengths()

        if cap is None:
            unit = self.scale
            accuracy = _ACCURACY
            costs = {self._program.add_variable(): 1.0}
            self._add_routes(allowed=0.0, more=costs)
        else:
            unit = max(self.scale, *self._guessed_lengths.values())
            accuracy = self._problem.goal.length_accuracy
            costs = {length.variable: length.unit / unit for length in self._lengths.values()}
            self._add_routes(allowed=cap, more={})

        values, bound = self._program.minimise(costs, min(accuracy, self._problem.tolerance / 100))
        if bound is not None:
            bound = max(bound * unit, 0.0)
        return BestEnds(self._ends_at(values), bound)

    def _choose_scale(self) -> float:
        """How far the ends may have to move: the slowest time, or the worst breach of a limit."""
        problem = self._problem
        return float(
            max(
                max(self._guessed_lengths.values()) - problem.device.max_length,
                self._limits.cap or 0.0,
                *(-room for _, _, room in self._sides),
                *(-room for _, room in self._aims),
                *(route.time(problem, self._guess) for route in self._routes),
            )
        )

    def _add_ends(self) -> None:
        program = self._program
        device = self._problem.device
        axes = (1,) if self._problem.on_line else (1, 1j)
        for link in self._guessed_steps:
            shift_a: Terms = [(program.add_variable(), axis) for axis in axes]
            if device.heading is not None:
                stretch: Terms = [(program.add_variable(), device.heading)]
                shift_b = shift_a + stretch
            elif device.is_elevator:
                stretch = []
                shift_b = shift_a
            else:
                shift_b = [(program.add_variable(), axis) for axis in axes]
                stretch = shift_b + _scaled(shift_a, -1)
            a, b = ends_of(link)
            self._shifts[a] = shift_a
            self._shifts[b] = shift_b
            self._stretches[link] = stretch

    def _add_areas_and_aims(self) -> None:
        for end, inward, room in self._sides:
            self._program.require_not_negative(room / self.scale, self._shifts[end], 1 / inward)
        for way, room in self._aims:
            self._program.require_not_negative(room / self.scale, self._stretches[0], 1 / way)

    def _add_lengths(self) -> None:
        device = self._problem.device
        is_limited = device.max_length < math.inf
        length_matters = device.pace > 0 or is_limited or self._limits.cap is not None
        if device.is_elevator or not length_matters:
            return
        for link, step in self._guessed_steps.items():
            unit = max(self.scale, self._guessed_lengths[link])
            stretch = _scaled(self._stretches[link], self.scale / unit)
            length = self._program.add_norm(step / unit, stretch)
            self._lengths[link] = _Length(length, unit)
            if is_limited:
                self._program.require_not_negative(device.max_length / unit, [(length, -1.0)])

    def _add_routes(self, allowed: float, more: dict[int, float]) -> None:
        """Each route takes at most the time `allowed`, plus the terms in `more`."""
        pace = self._problem.device.pace
        for route in self._routes:
            terms = dict(more)
            for walk in route.walks:
                variable = self._length_of_walk(walk)
                terms[variable] = terms.get(variable, 0) - walk.share
            for link in route.links:
                if link in self._lengths:
                    variable, unit = self._lengths[link]
                    cost = route.riding_share * pace * unit / self.scale
                    terms[variable] = terms.get(variable, 0) - cost
            self._program.require_not_negative((allowed - route.fixed) / self.scale, terms.items())

    def _length_of_walk(self, walk: Walk) -> int:
        """A variable that routes with the same walk share."""
        end, point, other_end, _ = walk
        key = (end, point, other_end)
        if key not in self._walks:
            shift = self._shifts[end]
            if other_end is not None:
                point = self._guess[other_end]
                shift = _difference(shift, self._shifts[other_end])
            step = (self._guess[end] - point) / self.scale
            self._walks[key] = self._program.add_norm(step, shift)
        return self._walks[key]

    def _ends_at(self, values: list[float]) -> Ends:
        ends = {}
        for end, terms in self._shifts.items():
            shift = sum(values[variable] * direction for variable, direction in terms)
            ends[end] = self._guess[end] + self.scale * shift
        if self._limits.cap is not None:
            for a, b in map(ends_of, self._guessed_steps):
                if abs(ends[b] - ends[a]) < _NO_LENGTH * self.scale:
                    ends[b] = ends[a]
        return ends


def _along(direction: complex, step: complex) -> float:
    """The part of a step that lies along a unit vector."""
    return (step / direction).real


def _scaled(terms: Terms, factor: float) -> Terms:
    return [(variable, direction * factor) for variable, direction in terms]


def _difference(terms: Terms, less: Terms) -> Terms:
    """The two share variables if they are the ends of an elevator, or of a link at an angle."""
    total = dict(terms)
    for variable, direction in less:
        total[variable] = total.get(variable, 0) - direction
    return list(total.items())
