"""The paper's decision for one link in the Euclidean plane, and the exact worst trip on top of it.

An origin can gain only by boarding at its nearer end, so the link's bisector splits the origins
in two, each with one route. A destination is then late for those origins that are too far from
that end to ride in time, unless it lies in all of their disks of radius `limit`. Those sets of
origins are nested, so the disks go in one by one.

The upper edge of an intersection of equal disks is the least of arcs that cross at most once. A
Li Chao tree over the destinations' x keeps that edge in O(log n) a step. It never computes a
crossing, which is why tangent and cocircular input needs no care. A second tree, on the mirror
image, keeps the lower edge.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from travelator.compiled import kernel
from travelator.model.runs import in_threads
from travelator.model.types import Floats, Indices, Mask, Points
from travelator.travel.times import Route, TravelTimes
from travelator.worst_trip.slow_trip import SlowPair

_FEWEST_FOR_TWO_THREADS = 10_000


class _Side(NamedTuple):
    """Origins or destinations, each with its leg of the one route that can help, longest first."""

    points: Points
    rows: Indices
    legs: Floats

    def only(self, kept: Indices) -> "_Side":
        return _Side(self.points[kept], self.rows[kept], self.legs[kept])

    def times_with(self, other: "_Side", place: int) -> Floats:
        """The times between all of these places and one of the other side."""
        walks = np.abs(self.points - other.points[place])
        times: Floats = np.minimum(walks, self.legs + other.legs[place])
        return times


def late_pair(
    times: TravelTimes, origins: Points, destinations: Points, limit: float
) -> SlowPair | None:
    """A pair slower than `limit`, or None if there is none. Deterministic, in O(n log n)."""
    for starts, ends in _cases(times, origins, destinations):
        late = _late_places(ends, starts, limit)
        if len(late):
            end = int(late[len(late) // 2])
            start = starts.times_with(ends, end).argmax()
            return SlowPair(int(starts.rows[start]), int(ends.rows[end]), is_worst=False)
    return None


def slowest(times: TravelTimes, origins: Points, destinations: Points, known: SlowPair) -> SlowPair:
    """The worst pair, starting from a `known` one, in O(n log n) expected time.

    Each round keeps the late places of one side, and raises the limit to the worst trip of a
    random one of them. That halves the side on average, and the sides take turns.
    """
    random = np.random.default_rng(0)
    worst = SlowPair(known.origin, known.destination)
    limit = times.of_trip(origins[worst.origin], destinations[worst.destination])
    for other, thinned in _cases(times, origins, destinations):
        thinning_origins = False
        while len(late := _late_places(thinned, other, limit)):
            thinned = thinned.only(late)
            place = int(random.integers(len(late)))
            trips = other.times_with(thinned, place)
            if trips.max() > limit:
                limit = float(trips.max())
                row = int(thinned.rows[place])
                partner = int(other.rows[trips.argmax()])
                worst = SlowPair(row, partner) if thinning_origins else SlowPair(partner, row)
            thinned = thinned.only(np.delete(np.arange(len(late)), place))
            thinned, other = other, thinned
            thinning_origins = not thinning_origins
    return worst


def _cases(
    times: TravelTimes, origins: Points, destinations: Points
) -> Iterator[tuple[_Side, _Side]]:
    """Sets of origins and destinations that cover all trips, each with at most one useful route."""
    origin_halves = _halves(times, origins)
    destination_halves = origin_halves
    if destinations is not origins:
        destination_halves = _halves(times, destinations)

    cases: list[tuple[Indices, Indices, Route | None]]
    if len(times.routes) < 2:
        cases = [(origin_halves[0], destination_halves[0], next(iter(times.routes), None))]
    else:
        from_a, from_b = origin_halves
        to_a, to_b = destination_halves
        forward, backward = times.routes
        cases = [(from_a, to_b, forward), (from_a, to_a, None), (from_b, to_b, None)]
        if destinations is not origins:
            cases.append((from_b, to_a, backward))

    for origin_rows, destination_rows, route in cases:
        if not (len(origin_rows) and len(destination_rows)):
            continue
        if route is not None:
            starts = _riding(origins, origin_rows, route.board, route.cost)
            yield starts, _riding(destinations, destination_rows, route.alight, 0.0)
        elif destination_rows is origin_rows:
            starts = _walking(origins, origin_rows)
            yield starts, starts
        else:
            yield _walking(origins, origin_rows), _walking(destinations, destination_rows)


def _halves(times: TravelTimes, points: Points) -> list[Indices]:
    """The rows nearer to end a of a two-way link, and those nearer to b. Else all the rows."""
    if len(times.routes) < 2:
        return [np.arange(len(points))]
    route = times.routes[0]
    is_nearer_a = np.abs(points - route.board) <= np.abs(points - route.alight)
    return [np.flatnonzero(is_nearer_a), np.flatnonzero(~is_nearer_a)]


def _riding(points: Points, rows: Indices, end: complex, cost: float) -> _Side:
    points = _take(points, rows)
    legs = np.abs(points - end) + cost
    return _Side(points, rows, legs).only(np.argsort(-legs))


def _walking(points: Points, rows: Indices) -> _Side:
    points = _take(points, rows)
    order = np.argsort(points.real)  # any order would do; this one is kind to the cache
    return _Side(points[order], rows[order], np.full(len(rows), math.inf))


def _take(points: Points, rows: Indices) -> Points:
    if len(rows) < len(points):
        points = points[rows]
    return points.astype(np.complex128, copy=False)


def _late_places(tested: _Side, others: _Side, limit: float) -> Indices:
    """Those of the `tested` places that have a trip slower than `limit`, in order."""
    # A place must lie in the disks of the others whose leg and its own add up to over the limit.
    disk_counts = np.searchsorted(-others.legs, tested.legs[::-1] - limit)[::-1]
    in_doubt = np.flatnonzero(disk_counts)[::-1]  # those with the fewest disks first
    points = tested.points[in_doubt]
    disk_counts = disk_counts[in_doubt]
    order = np.argsort(points.real)
    sorted_x = points.real[order]
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))

    def outside_an_edge(mirrored: bool) -> Mask:
        centres = others.points.conj() if mirrored else others.points
        places = points.conj() if mirrored else points
        farthest = _farthest_on_edge(centres, places, disk_counts, ranks, sorted_x, limit)
        is_outside: Mask = np.abs(farthest - places) > limit
        return is_outside

    if len(in_doubt) > _FEWEST_FOR_TWO_THREADS:
        above, below = in_threads(outside_an_edge, (False, True))
    else:
        above, below = map(outside_an_edge, (False, True))
    return in_doubt[above | below][::-1]


@kernel()
def _farthest_on_edge(
    centres: Points,
    places: Points,
    disk_counts: Indices,
    ranks: Indices,
    sorted_x: Floats,
    radius: float,
) -> Points:
    """For each place, the farthest centre among those that form its disks' upper edge near it.

    Place k has the first `disk_counts[k]` disks, and that count never falls. Node n of the tree
    sits at `sorted_x[n]`, with its children at the middles of its two halves. Place k is at node
    `ranks[k]`.
    """
    held = np.empty(len(sorted_x), np.complex128)
    is_filled = np.zeros(len(sorted_x), np.bool_)
    farthest = places.copy()
    added = 0
    for k in range(len(places)):
        for centre in centres[added : disk_counts[k]]:
            _add_disk(held, is_filled, sorted_x, centre, radius)
        added = disk_counts[k]
        farthest[k] = _farthest_on_path(held, is_filled, places[k], ranks[k])
    return farthest


@kernel(inline=True)
def _add_disk(
    held: Points, is_filled: Mask, sorted_x: Floats, centre: complex, radius: float
) -> None:
    """Each node keeps the disk that is lower at its x, and hands the other one down."""
    low = 0
    high = len(sorted_x)
    node = high >> 1
    while low < high and is_filled[node]:
        winner = held[node]
        if _is_lower(centre, winner, sorted_x[node], radius):
            held[node] = centre
            centre, winner = winner, centre
        if centre.real < winner.real:  # the loser can be lower only away from its own centre
            low = node + 1
        else:
            high = node
        node = (low + high) >> 1
    if low < high:
        held[node] = centre
        is_filled[node] = True


@kernel(inline=True)
def _farthest_on_path(held: Points, is_filled: Mask, place: complex, own_node: int) -> complex:
    """Of the centres that are held from the root down to a place's node, the farthest from it."""
    farthest = place
    most = 0.0
    low = 0
    high = len(held)
    node = high >> 1
    while low < high and is_filled[node]:
        step = held[node] - place
        square = step.real * step.real + step.imag * step.imag
        if square > most:
            most = square
            farthest = held[node]
        if node <= own_node:
            low = node + 1
        if node >= own_node:  # at the place's own node, nothing is left between low and high
            high = node
        node = (low + high) >> 1
    return farthest


@kernel(inline=True)
def _is_lower(centre: complex, other: complex, x: float, radius: float) -> bool:
    """Whether a disk's upper arc is below another's at x. Beyond its width, a disk is lowest."""
    beyond, height = _arc_at(centre, x, radius)
    other_beyond, other_height = _arc_at(other, x, radius)
    return beyond > other_beyond or (beyond == other_beyond and height < other_height)


@kernel(inline=True)
def _arc_at(centre: complex, x: float, radius: float) -> tuple[float, float]:
    """How far x lies beyond a disk's width, and else the height there of its upper arc."""
    across = abs(x - centre.real)
    if across > radius:
        return across - radius, 0.0
    return 0.0, centre.imag + math.sqrt((radius - across) * (radius + across))
