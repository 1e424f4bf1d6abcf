"""Slow trips in the user's terms, leg by leg, and timed afresh from their two places."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, islice
from typing import TYPE_CHECKING, cast

import numpy as np

from travelator.model.arrays import to_positions
from travelator.model.devices import Link, Stairs
from travelator.model.levels import plain_level
from travelator.model.results import Leg, Mode, Trip
from travelator.model.types import Point, Position
from travelator.prepare.instance import Instance
from travelator.travel.chains import Ride
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowTrip

if TYPE_CHECKING:
    from travelator.travel.level_graph import LevelGraph

_MOST_CRITICAL = 8
_TIE = 1e-5  # a trip within this share of the worst one's time is critical too


class TripTracer:
    """`links` are those of `times`, in the user's terms.

    Places and the ends of links keep the very coordinates that the user sees elsewhere.
    """

    def __init__(self, instance: Instance, times: TravelTimes, links: Sequence[Link]) -> None:
        self._demand = instance.demand
        self._projection = instance.projection
        self._walk_speed = instance.units.walk_speed
        self._links = links
        self._link_ends: dict[Point, Position] = {}
        for local, link in zip(times.links, links, strict=True):
            self._link_ends[local.a] = link.a
            self._link_ends[local.b] = link.b

    def trace(self, trip: SlowTrip, times: TravelTimes) -> Trip:
        """The trip by its quickest route."""
        start, end = self._places_of(trip, times.metric)
        positions = self._link_ends | {trip.start: start, trip.end: end}
        time, rides = times.quickest_route(trip.start, trip.end)

        legs = []
        here = trip.start
        for ride in rides:
            legs += self._walk(here, ride.board, times.metric, positions)
            legs.append(self._ride(ride, times.metric, positions))
            here = ride.alight
        legs += self._walk(here, trip.end, times.metric, positions)
        legs = [leg for leg in legs if leg.time or leg.mode == "ride"] or legs

        labels = trip.labels or self._demand.labels(trip.origin, trip.destination)
        return Trip(float(time) / self._walk_speed, legs=tuple(legs), **labels._asdict())

    def critical_trips(
        self, worst: SlowTrip, seen: Iterable[SlowTrip], times: TravelTimes
    ) -> tuple[Trip, ...]:
        """The worst trip, and those that the search met which take as long."""
        if worst.time in (0, math.inf):
            return ()
        by_ends: dict[object, SlowTrip] = {}
        for trip in (worst, *seen):
            ends = (trip.start, trip.end)
            by_ends.setdefault(frozenset(ends) if times.symmetric else ends, trip)

        def is_tied(trip: SlowTrip) -> bool:
            return worst.time * (1 - _TIE) <= times.of_trip(trip.start, trip.end) < math.inf

        tied = islice(filter(is_tied, by_ends.values()), _MOST_CRITICAL)
        return tuple(self.trace(trip, times) for trip in tied)

    def _places_of(self, trip: SlowTrip, metric: Metric) -> list[Position]:
        if trip.labels is not None:  # its places are not rows of the demand
            ends = metric.in_plane(np.array([trip.start, trip.end]))
            return to_positions(self._projection.to_user(ends))
        origin = self._demand.origins.xy[trip.origin, None]
        destination = self._demand.destinations.xy[trip.destination, None]
        return [*to_positions(origin), *to_positions(destination)]

    def _ride(self, ride: Ride, metric: Metric, positions: dict[Point, Position]) -> Leg:
        time = float(ride.cost) / self._walk_speed
        if not metric.has_levels:
            ends = (positions[ride.board], positions[ride.alight])
            return Leg("ride", *ends, time, path=ends)
        device = self._links[ride.link].device.name
        mode: Mode = "walk" if device == Stairs.name else "ride"
        nodes = [int(ride.board.real), int(ride.alight.real)]
        return self._leg_through(nodes, mode, time, device, metric, positions)

    def _walk(
        self, start: Point, end: Point, metric: Metric, positions: dict[Point, Position]
    ) -> list[Leg]:
        if metric.has_levels:
            return self._legs_among_levels(start, end, cast("LevelGraph", metric), positions)
        turns = metric.path(start, end)[1:-1]
        between = to_positions(self._projection.to_user(turns)) if len(turns) else []
        path = (positions[start], *between, positions[end])
        return [Leg("walk", path[0], path[-1], metric.walk(start, end) / self._walk_speed, path)]

    def _legs_among_levels(
        self, start: Point, end: Point, graph: "LevelGraph", positions: dict[Point, Position]
    ) -> list[Leg]:
        """The map's own stairs, escalators, elevators and walkways are each a leg."""
        steps = graph.steps(int(start.real), int(end.real))
        if not steps:
            return [self._leg_through([int(start.real)] * 2, "walk", 0.0, None, graph, positions)]
        legs = []
        for device, run in groupby(steps, key=lambda step: step.kind.device):
            listed = list(run)
            for own in [listed] if device is None else [[step] for step in listed]:
                nodes = [own[0].tail, *(step.head for step in own)]
                mode: Mode = "ride" if own[0].kind.is_ridden else "walk"
                time = math.fsum(step.time for step in own) / self._walk_speed
                legs.append(self._leg_through(nodes, mode, time, device, graph, positions))
        return legs

    def _leg_through(
        self,
        nodes: list[int],
        mode: Mode,
        time: float,
        device: str | None,
        metric: Metric,
        positions: dict[Point, Position],
    ) -> Leg:
        own = to_positions(self._projection.to_user(metric.in_plane(np.array(nodes))))
        turns = [positions.get(node, position) for node, position in zip(nodes, own, strict=True)]
        path = tuple(position for position, _ in groupby(turns))
        first, last = map(plain_level, metric.levels_of(np.array([nodes[0], nodes[-1]])).tolist())
        path = path if len(path) > 1 else path * 2
        return Leg(mode, path[0], path[-1], time, path, (first, last), device, tuple(nodes))
