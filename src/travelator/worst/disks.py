"""The paper's decision procedure for one link in the Euclidean plane, and the exact diameter on top of it.

An origin can gain only by boarding at its nearer end, so the bisector splits the origins in two, each with one
route. A destination is then late for the origins that are too far from that end to ride in time, unless it lies
in all of their disks of radius `time`. Those sets of origins are nested, so the disks go in one by one.

The upper edge of an intersection of equal disks is the least of arcs that cross at most once. A Li Chao tree
over the destinations' x keeps that edge in O(log n) a step without ever computing a crossing, which is why
tangent and cocircular input needs no care. A second tree keeps the lower edge.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.types import Floats, Indices, Points
from .compiled import in_threads, kernel
from .routes import Routes


@kernel(inline=True)
def _edge(centre: complex, x: float, radius: float) -> tuple[float, float]:
    """How far x lies beyond a disk's width, and else the height there of its upper arc."""
    across = abs(x - centre.real)
    if across > radius:
        return across - radius, 0.0
    return 0.0, centre.imag + math.sqrt((radius - across) * (radius + across))


@kernel(inline=True)
def _square(step: complex) -> float:
    return step.real * step.real + step.imag * step.imag


@kernel()
def _outside(reds: Points, blues: Points, prefix: Indices, rank: Indices, xs: Floats, radius: float) -> Points:
    """For each blue, the farthest of the reds that bound the upper edge of its first `prefix` disks near it.

    `prefix` never falls. `xs` holds the blues' x in order, and `rank` each blue's place in it. Node k of the
    tree sits at xs[k], and its children sit at the middles of its two halves.
    """
    held, filled = np.empty(len(xs), np.complex128), np.zeros(len(xs), np.bool_)
    farthest, added = blues.copy(), 0
    for q in range(len(blues)):
        for new in reds[added : prefix[q]]:
            low, high = 0, len(xs)
            while low < high:
                k = (low + high) >> 1
                if not filled[k]:
                    held[k], filled[k] = new, True
                    break
                old = held[k]
                new_beyond, new_height = _edge(new, xs[k], radius)
                old_beyond, old_height = _edge(old, xs[k], radius)
                if new_beyond > old_beyond or (new_beyond == old_beyond and new_height < old_height):
                    held[k], new, old = new, old, new
                if new.real < old.real:  # the loser can be lower only on the side away from its centre
                    low = k + 1
                else:
                    high = k
        added = prefix[q]
        low, high, best = 0, len(xs), 0.0
        while low < high:
            k = (low + high) >> 1
            if filled[k] and _square(held[k] - blues[q]) > best:
                best, farthest[q] = _square(held[k] - blues[q]), held[k]
            if k == rank[q] or not filled[k]:
                break
            low, high = (k + 1, high) if k < rank[q] else (low, k)
    return farthest


class _Side(NamedTuple):
    """Places with their rows and the time of their leg of the one route, slowest first."""

    points: Points
    rows: Indices
    legs: Floats

    @classmethod
    def of(cls, points: Points, rows: Indices, legs: Floats) -> "_Side":
        order = np.argsort(-legs if legs[0] < math.inf else points.real)  # with no route, any order that is local
        return cls(points[order].astype(np.complex128, copy=False), rows[order], legs[order])

    def only(self, kept: Indices) -> "_Side":
        return _Side(self.points[kept], self.rows[kept], self.legs[kept])

    def times(self, other: "_Side", k: int) -> Floats:
        """The times between these places and one of the other side."""
        times: Floats = np.minimum(np.abs(self.points - other.points[k]), self.legs + other.legs[k])
        return times


def _late(reds: _Side, blues: _Side, time: float) -> Indices:
    """The blues that some red cannot reach in `time`, in order."""
    prefix = np.searchsorted(-reds.legs, blues.legs[::-1] - time)[::-1]
    asked = np.flatnonzero(prefix)[::-1]  # those with the fewest disks first
    points, prefix = blues.points[asked], prefix[asked]
    order = np.argsort(points.real)
    rank, xs = np.empty_like(order), points.real[order]
    rank[order] = np.arange(len(order))

    def outside(mirrored: bool) -> Floats:
        disks, tested = (reds.points.conj(), points.conj()) if mirrored else (reds.points, points)
        distances: Floats = np.abs(_outside(disks, tested, prefix, rank, xs, time) - tested)
        return distances

    edges = in_threads(outside, (False, True)) if len(asked) > 10_000 else [outside(False), outside(True)]
    late: Indices = asked[np.maximum(edges[0], edges[1]) > time]
    return late[::-1]


def _cases(routes: Routes, origins: Points, destinations: Points) -> Iterator[tuple[_Side, _Side]]:
    """Sets of origins and destinations that cover all trips, each with at most one route that can help."""

    def case(reds: Indices, blues: Indices, route: int | None) -> tuple[_Side, _Side]:
        starts = origins[reds] if len(reds) < len(origins) else origins
        if route is None and blues is reds:
            return (side := _Side.of(starts, reds, np.full(len(reds), math.inf))), side
        ends = destinations[blues] if len(blues) < len(destinations) else destinations
        if route is None:
            on, off = np.full(len(reds), math.inf), np.full(len(blues), math.inf)
        else:
            board, alight, cost = routes.routes[route][:3]
            on, off = np.abs(starts - board) + cost, np.abs(ends - alight)
        return _Side.of(starts, reds, on), _Side.of(ends, blues, off)

    def sides(points: Points) -> list[Indices]:
        if len(routes.routes) < 2:
            return [np.arange(len(points))]
        nearer_a = np.abs(points - routes.routes[0].board) <= np.abs(points - routes.routes[0].alight)
        return [np.flatnonzero(nearer_a), np.flatnonzero(~nearer_a)]

    near = sides(origins)
    to = near if destinations is origins else sides(destinations)
    cases = [(near[0], to[-1], 0 if routes.routes else None)]
    if len(near) == 2:
        cases += [(near[0], to[0], None), (near[1], to[1], None)] + [(near[1], to[0], 1)] * (to is not near)
    for reds, blues, route in cases:
        if len(reds) and len(blues):
            yield case(reds, blues, route)


def witness(routes: Routes, origins: Points, destinations: Points, time: float) -> tuple[int, int] | None:
    """A pair slower than `time`, or None if there is none. Deterministic, in O(n log n)."""
    for reds, blues in _cases(routes, origins, destinations):
        if len(late := _late(reds, blues, time)):
            blue = int(late[len(late) // 2])
            return int(reds.rows[reds.times(blues, blue).argmax()]), int(blues.rows[blue])
    return None


def slowest(routes: Routes, origins: Points, destinations: Points, known: tuple[int, int]) -> tuple[int, int]:
    """The worst pair, starting from a `known` one, in O(n log n) expected time.

    Each round keeps the late places of one side, and raises the time to the worst trip of a random one. That
    halves the side on average, and the sides take turns.
    """
    random = np.random.default_rng(0)
    best = float(routes.times(origins[known[0]], destinations[known[1]]))
    for case in _cases(routes, origins, destinations):
        sides, turn = list(case), 1
        while len(late := _late(sides[1 - turn], sides[turn], best)):
            mine, theirs = sides[turn].only(late), sides[1 - turn]
            k = int(random.integers(len(late)))
            times = theirs.times(mine, k)
            if times.max() > best:
                best, pair = float(times.max()), (int(theirs.rows[times.argmax()]), int(mine.rows[k]))
                known = pair if turn else (pair[1], pair[0])
            sides[turn], turn = mine.only(np.delete(np.arange(len(late)), k)), 1 - turn
    return known
