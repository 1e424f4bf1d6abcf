"""The worst pair among a few thousand places, in NumPy alone.

A trip's time changes by no more than its ends move. So the time between the centres of two small
tiles, plus their radii, bounds every trip between them, and that rules out nearly all pairs.
"""

import math

import numpy as np

from travelator.model.types import Floats, Indices, Points
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowPair

_PAIRS_IN_A_BATCH = 1 << 13
_FEWEST_BATCHES = 8  # before a trip that is slow enough may stand in for the worst


class Tiles:
    """Places in equal tiles. Arrays have the axes (tile, place), and a centre is itself a place."""

    def __init__(self, points: Points, metric: Metric) -> None:
        # A few times the square root of n tiles balances their pairs against the pairs in them.
        depth = math.ceil(math.log2(len(points)) / 2 + 0.7)
        self.rows = tile_rows(points, min(depth, len(points).bit_length() - 1))
        self.points = points[self.rows]
        middles = self.points.mean(axis=1, keepdims=True)
        most_central = np.abs(self.points - middles).argmin(axis=1)
        self.centre_rows = self.rows[np.arange(len(self.rows)), most_central]
        self.centres = points[self.centre_rows]
        self.radii = metric.walks(self.centres[:, None], self.points).max(axis=1)


class TileSearch:
    """Times the trips of pairs of tiles, highest bound first, until no bound is high enough."""

    def __init__(self, origins: Points, destinations: Points, metric: Metric) -> None:
        self._starts = Tiles(origins, metric)
        self._ends = self._starts if destinations is origins else Tiles(destinations, metric)

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        starts = self._starts
        ends = self._ends
        between_centres = times.of_trips(starts.centres[:, None], ends.centres)
        a, b = divmod(int(between_centres.argmax()), len(ends.centres))
        slowest = between_centres[a, b]
        worst = SlowPair(int(starts.centre_rows[a]), int(ends.centre_rows[b]))

        bounds = between_centres + starts.radii[:, None] + ends.radii
        may_be_slower = bounds > slowest
        if starts is ends and times.symmetric:
            may_be_slower = np.triu(may_be_slower)
        from_tiles, to_tiles = np.nonzero(may_be_slower)
        bounds = bounds[from_tiles, to_tiles]
        order = np.argsort(-bounds, kind="stable")

        batch_size = max(1, _PAIRS_IN_A_BATCH // (starts.rows.shape[1] * ends.rows.shape[1]))
        for first in range(0, len(order), batch_size):
            batch = order[first : first + batch_size]
            if bounds[batch[0]] <= slowest:
                break
            if slowest > enough and first >= _FEWEST_BATCHES * batch_size:
                return worst._replace(is_worst=False)
            time, pair = _slowest_in(times, starts, ends, from_tiles[batch], to_tiles[batch])
            if time > slowest:
                slowest = time
                worst = pair
        return worst


def _slowest_in(
    times: TravelTimes, starts: Tiles, ends: Tiles, from_tiles: Indices, to_tiles: Indices
) -> tuple[float, SlowPair]:
    # The axes are (pair of tiles, origin, destination).
    trips = times.of_trips(starts.points[from_tiles][:, :, None], ends.points[to_tiles][:, None])
    pair, i, j = np.unravel_index(trips.argmax(), trips.shape)
    origin = int(starts.rows[from_tiles[pair], i])
    destination = int(ends.rows[to_tiles[pair], j])
    return trips[pair, i, j], SlowPair(origin, destination)


def tile_rows(points: Points, depth: int) -> Indices:
    """The points' rows in 2**depth equal tiles, in k-d order. A few repeat, to fill the tiles."""
    tiles = 2**depth
    size = math.ceil(len(points) / tiles) * tiles
    rows: Indices = np.arange(size) * len(points) // size
    for level in range(depth):
        rows = rows.reshape(2**level, -1)
        x = points.real[rows]
        y = points.imag[rows]
        is_wide = np.ptp(x, axis=1) >= np.ptp(y, axis=1)
        along_longer_side = np.where(is_wide[:, None], x, y)
        halved = along_longer_side.argpartition(rows.shape[1] // 2, axis=1)
        rows = np.take_along_axis(rows, halved, axis=1)
    return rows.reshape(tiles, -1)


def worst_of_each(times: TravelTimes, places: Points, others: Points, leaving: bool) -> Floats:
    """The time of each place's worst trip to the others, or from them if it is not `leaving`."""

    def matrix(mine: Points, theirs: Points) -> Floats:
        if leaving:
            return times.of_trips(mine[:, None], theirs)
        return times.of_trips(theirs, mine[:, None])

    own = Tiles(places, times.metric)
    far = Tiles(others, times.metric)
    worst = np.empty(len(places))
    for tile, from_centre in enumerate(matrix(own.centres, far.centres)):
        # Narrow down the far tiles: first for this tile as a whole, then for each of its places.
        radius = own.radii[tile]
        tiles = np.flatnonzero(from_centre + far.radii + radius >= from_centre.max() - radius)
        from_places = matrix(own.points[tile], far.centres[tiles])
        may_hold_worst = from_places + far.radii[tiles] >= from_places.max(axis=1, keepdims=True)
        tiles = tiles[may_hold_worst.any(axis=0)]
        worst[own.rows[tile]] = matrix(own.points[tile], far.points[tiles].ravel()).max(axis=1)
    return worst
