"""The worst pair among a few thousand places, in NumPy alone.

A trip's time changes by no more than its ends move. So the time between the centres of two small
patches, plus their radii, bounds every trip between them, and that rules out nearly all pairs.
"""

import math

import numpy as np

from travelator.model.halves import equal_patches
from travelator.model.types import Floats, Indices, Points
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowPair

_PAIRS_IN_A_BATCH = 1 << 13
_FEWEST_BATCHES = 8  # before a trip that is slow enough may stand in for the worst


class Patches:
    """Places in equal patches, by (patch, place). A centre is itself a place."""

    def __init__(self, points: Points, metric: Metric) -> None:
        # A few times the square root of n patches balances their pairs against the pairs in them.
        depth = math.ceil(math.log2(len(points)) / 2 + 0.7)
        self.rows = equal_patches(points, min(depth, len(points).bit_length() - 1))
        self.points = points[self.rows]
        middles = self.points.mean(axis=1, keepdims=True)
        most_central = np.abs(self.points - middles).argmin(axis=1)
        self.centre_rows = self.rows[np.arange(len(self.rows)), most_central]
        self.centres = points[self.centre_rows]
        self.radii = metric.walks(self.centres[:, None], self.points).max(axis=1)


class PatchSearch:
    """Times the trips of pairs of patches, highest bound first, until no bound is high enough."""

    def __init__(self, origins: Points, destinations: Points, metric: Metric) -> None:
        self._starts = Patches(origins, metric)
        self._ends = self._starts if destinations is origins else Patches(destinations, metric)
        # By (patch of origins, patch of destinations).
        self._walks = metric.walks(self._starts.centres[:, None], self._ends.centres)
        self._reach = self._starts.radii[:, None] + self._ends.radii
        self._is_one_way_round = np.triu(np.ones(self._walks.shape, dtype=bool))

    def __call__(self, times: TravelTimes, enough: float) -> SlowPair:
        starts = self._starts
        ends = self._ends
        between_centres = times.of_trips(starts.centres[:, None], ends.centres, self._walks)
        a, b = divmod(int(between_centres.argmax()), len(ends.centres))
        slowest = between_centres[a, b]
        worst = SlowPair(int(starts.centre_rows[a]), int(ends.centre_rows[b]))

        bounds = between_centres + self._reach
        may_be_slower = bounds > slowest
        if starts is ends and times.symmetric:
            may_be_slower &= self._is_one_way_round
        pairs = np.flatnonzero(may_be_slower)
        from_patches, to_patches = np.divmod(pairs, len(ends.centres))
        bounds = bounds.take(pairs)
        order = np.argsort(-bounds, kind="stable")

        batch_size = max(1, _PAIRS_IN_A_BATCH // (starts.rows.shape[1] * ends.rows.shape[1]))
        for first in range(0, len(order), batch_size):
            batch = order[first : first + batch_size]
            if bounds[batch[0]] <= slowest:
                break
            if slowest > enough and first >= _FEWEST_BATCHES * batch_size:
                return worst._replace(is_worst=False)
            time, pair = _slowest_in(times, starts, ends, from_patches[batch], to_patches[batch])
            if time > slowest:
                slowest = time
                worst = pair
        return worst


def _slowest_in(
    times: TravelTimes, starts: Patches, ends: Patches, from_patches: Indices, to_patches: Indices
) -> tuple[float, SlowPair]:
    # The axes are (pair of patches, origin, destination).
    trips = times.of_trips(
        starts.points[from_patches][:, :, None], ends.points[to_patches][:, None]
    )
    pair, i, j = np.unravel_index(trips.argmax(), trips.shape)
    origin = int(starts.rows[from_patches[pair], i])
    destination = int(ends.rows[to_patches[pair], j])
    return trips[pair, i, j], SlowPair(origin, destination)


def worst_of_each(times: TravelTimes, places: Points, others: Points, leaving: bool) -> Floats:
    """The time of each place's worst trip to the others, or from them if it is not `leaving`."""

    def matrix(mine: Points, theirs: Points) -> Floats:
        if leaving:
            return times.of_trips(mine[:, None], theirs)
        return times.of_trips(theirs, mine[:, None])

    own = Patches(places, times.metric)
    far = Patches(others, times.metric)
    worst = np.empty(len(places))
    for patch, from_centre in enumerate(matrix(own.centres, far.centres)):
        # Narrow down the far patches: first for this patch as a whole, then for each of its places.
        radius = own.radii[patch]
        patches = np.flatnonzero(from_centre + far.radii + radius >= from_centre.max() - radius)
        from_places = matrix(own.points[patch], far.centres[patches])
        may_hold_worst = from_places + far.radii[patches] >= from_places.max(axis=1, keepdims=True)
        patches = patches[may_hold_worst.any(axis=0)]
        worst[own.rows[patch]] = matrix(own.points[patch], far.points[patches].ravel()).max(axis=1)
    return worst
