"""What one new link would do to many trips, for many choices of its two ends at once.

A trip that rides takes

    (the time between one of its places and end a) + the ride + (the same for the other and b).

So a table of the times between the places and an end serves all the trips. A table may hold
lower bounds, and then the results are bounds too.

A trip that must cross by an existing link has two legs, to the crossing and on from it, and each
may ride the new link. Any other trip is one leg.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from travelator.model.arrays import total_weights
from travelator.model.halves import in_patches
from travelator.model.runs import runs_of
from travelator.model.types import Floats, Indices, Points
from travelator.solvers.problem import Problem
from travelator.travel.chains import rides_of
from travelator.travel.demand import FixedDemand
from travelator.travel.times import Anchor

Rows: TypeAlias = NDArray[np.int32]

TIMED_AT_ONCE = 1 << 17  # by NumPy, so that its work stays in the cache
_FEWEST_TO_REORDER = 9  # places


class Boarding(NamedTuple):
    """A ride on the new link. Each trip goes on foot between a point and each of its ends."""

    at_a: Points
    at_b: Points


class Option(NamedTuple):
    """One way for each trip to go: at a cost, and with up to two rides on the new link."""

    costs: Floats
    boardings: tuple[Boarding, ...]


class _Crossing(NamedTuple):
    """A ride on an existing mandatory link, with each trip's two legs."""

    cost: float
    legs_to: Indices
    legs_from: Indices


class EndTables:
    """The times between some places and the ends of the new link.

    Tables have the axes (batch, choice of the end, row). Rides, and the results, have the axes
    (batch, choice of a, choice of b).
    """

    def __init__(self, problem: Problem, places: Points) -> None:
        self.places = places
        one_floor = problem.existing.without_mandatory()
        # A block has a row for each place: its time to an end, or in a second block from it.
        self._blocks = [one_floor.anchors(places, leaving=True)]
        if not one_floor.symmetric:
            self._blocks.append(one_floor.anchors(places, leaving=False))
        self._two_way = problem.device.two_way
        self.row_count = len(self._blocks) * len(places)

    def rows_of(self, origins: Indices, destinations: Indices) -> tuple[Rows, Rows]:
        """The rows of the two tables that some legs use, by (way to ride, leg)."""
        boarding = [origins]
        alighting = [self.row_count - len(self.places) + destinations]
        if self._two_way:
            boarding, alighting = boarding + alighting, alighting + boarding
        return np.array(boarding, dtype=np.int32), np.array(alighting, dtype=np.int32)

    def table(self, walks: Callable[[Points], Floats]) -> Floats:
        """The table for some ends. `walks` gives their distances from points, on a last axis."""

        def ways(anchors: list[Anchor]) -> Iterator[Floats]:
            yield walks(self.places)
            for cost, point in anchors:
                yield walks(np.array([point])) + cost

        blocks = [reduce(np.minimum, ways(block)) for block in self._blocks]
        if len(blocks) == 1:
            return np.ascontiguousarray(blocks[0])
        return np.concatenate(blocks, axis=-1)


class OneLinkTimes(EndTables):
    """The distinct trips of a demand.

    Attributes:
        places: the distinct points.
        origins, destinations: each trip's rows among them.
        starts, ends, weights: of each trip.
        before: each trip's time without the link.
        a_rows, b_rows: the rows of the two tables that a leg uses, by (way to ride, leg).
        work: the number of the trips or of the legs, whichever are more.
    """

    def __init__(self, problem: Problem, demand: FixedDemand) -> None:
        symmetric = problem.is_symmetric
        places, self.origins, self.destinations, self.weights = _distinct_trips(demand, symmetric)
        self.starts = places[self.origins]
        self.ends = places[self.destinations]
        self.before = problem.existing.of_trips(self.starts, self.ends)

        legs = np.array([self.origins, self.destinations])
        self._legs_before = self.before
        self._crossings: list[_Crossing] | None = None
        if problem.may_ride_twice:
            places, legs, self._crossings = _split_at_crossings(problem, places, legs)
            self._legs_before = problem.existing.without_mandatory().of_trips(*places[legs])
        super().__init__(problem, places)
        self.a_rows, self.b_rows = self.rows_of(*legs)
        self.work = max(len(self), len(self._legs_before))

    def __len__(self) -> int:
        return len(self.before)

    def trip_times(self, a: Floats, b: Floats, rides: Floats) -> Iterator[tuple[slice, Floats]]:
        """Run by run, some trips and their times, on a last axis."""
        runs = runs_of(len(self), max(64, TIMED_AT_ONCE // rides.size))
        if self._crossings is None:
            yield from ((trips, self._leg_times(a, b, rides, trips)) for trips in runs)
            return
        legs = self._leg_times(a, b, rides, slice(None))
        for trips in runs:
            times = self.before[trips] + np.zeros((*rides.shape, 1))
            for cost, legs_to, legs_from in self._crossings:
                across = legs.take(legs_to[trips], axis=-1) + cost
                across += legs.take(legs_from[trips], axis=-1)
                np.minimum(times, across, out=times)
            yield trips, times

    def options(self) -> Iterator[Option]:
        """To go as before, and then each way to ride, with each choice of existing links."""
        yield Option(self.before, ())
        if self._crossings is None:
            yield from self._riding_options(slice(None))
            return
        for cost, *both_legs in self._crossings:
            each_leg = [
                [Option(self._legs_before[legs], ()), *self._riding_options(legs)]
                for legs in both_legs
            ]
            for first, second in product(*each_leg):
                boardings = first.boardings + second.boardings
                if boardings:
                    yield Option(first.costs + cost + second.costs, boardings)

    def _leg_times(self, a: Floats, b: Floats, rides: Floats, legs: slice) -> Floats:
        times = self._legs_before[legs]
        for a_rows, b_rows in zip(self.a_rows[:, legs], self.b_rows[:, legs], strict=True):
            walks = a.take(a_rows, axis=2)[:, :, None] + b.take(b_rows, axis=2)[:, None]
            times = np.minimum(times, walks + rides[..., None])
        return times

    def _riding_options(self, legs: Indices | slice) -> Iterator[Option]:
        for a_rows, b_rows in zip(self.a_rows[:, legs], self.b_rows[:, legs], strict=True):
            approaches = product(self._approaches(a_rows), self._approaches(b_rows))
            for (cost_at_a, at_a), (cost_at_b, at_b) in approaches:
                yield Option(cost_at_a + cost_at_b, (Boarding(at_a, at_b),))

    def _approaches(self, rows: Indices) -> Iterator[tuple[Floats, Points]]:
        """The ways behind some rows of one block: a cost, and the point where the walk begins."""
        places = rows % len(self.places)
        yield np.zeros(len(rows)), self.places[places]
        for cost, point in self._blocks[rows[0] // len(self.places)]:
            yield cost[places], np.full(len(rows), point)


def _split_at_crossings(
    problem: Problem, places: Points, trips: Indices
) -> tuple[Points, Indices, list[_Crossing]]:
    """The places with the crossings' ends, the legs by (end, leg), and the crossings."""
    origins, origin_of = np.unique(trips[0], return_inverse=True)
    destinations, destination_of = np.unique(trips[1], return_inverse=True)
    mandatory = [link for link in problem.existing.links if link.device.mandatory]
    legs = np.empty((2, 0), np.intp)
    crossings = []
    for ride in rides_of(problem.metric, mandatory):
        board, alight = len(places), len(places) + 1
        places = np.append(places, [ride.board, ride.alight])
        to = np.array(np.broadcast_arrays(origins, board))
        onward = np.array(np.broadcast_arrays(alight, destinations))
        first = legs.shape[1]
        legs = np.concatenate([legs, to, onward], axis=1)
        legs_from = first + len(origins) + destination_of
        crossings.append(_Crossing(ride.cost, first + origin_of, legs_from))
    return places, legs, crossings


def _distinct_trips(
    demand: FixedDemand, symmetric: bool
) -> tuple[Points, Indices, Indices, Floats]:
    """The distinct places, and for each distinct trip its two places and its total weight."""
    trips = demand.trip_rows(symmetric)
    all_points = np.concatenate([demand.origins, demand.destinations])
    places, place_of = np.unique(all_points, return_inverse=True)
    if places.dtype.kind == "c" and len(places) >= _FEWEST_TO_REORDER:
        # Trips in a row then tend to take the same route, which a processor can foresee.
        order = in_patches(places)
        places = places[order]
        place_of = np.argsort(order)[place_of]
    origins = place_of[trips.origins]
    destinations = place_of[trips.destinations + len(demand.origins)]
    if symmetric:
        origins, destinations = np.minimum(origins, destinations), np.maximum(origins, destinations)
    pairs, weights = total_weights(origins * len(places) + destinations, trips.weights)
    origins, destinations = np.divmod(pairs, len(places))
    return places, origins, destinations, weights
