"""A few candidates, with all that a proof needs, in double precision."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely

from travelator.model.arrays import to_xy
from travelator.model.types import Floats, Indices, Mask, Points
from travelator.solvers.layout.ground import ROUNDING, CandidateLinks, Ground, Placed
from travelator.solvers.layout.tables import impossible_time
from travelator.travel.trips import TripList

_MOST_CANDIDATES = 5000
_MOST_POINTS = 3500  # places and ends together
_MOST_GAINS = 50_000_000  # of a trip by a candidate, in one table


class Shortlist(NamedTuple):
    """The places and the ends are points. Trips to the nearest exit end at one more column."""

    before: Floats  # [from point, to point], with the existing links alone
    impossible: float  # the time that stands for no way at all
    origins: Indices  # of each trip
    destinations: Indices
    a: Indices  # of each candidate
    b: Indices
    rides: Floats
    rides_back: Floats  # infinite for a one-way link
    costs: Floats
    # [candidate, candidate]. One is too near to itself if it is to an existing link.
    too_near: Mask

    def times_under(self, chosen: Iterable[int]) -> Floats:
        """Among all the points, with some candidates built."""
        rows = list(chosen)
        a, b = self.a[rows], self.b[rows]
        times = self.before.copy()
        np.minimum.at(times, (a, b), self.rides[rows])
        np.minimum.at(times, (b, a), self.rides_back[rows])
        for middle in np.union1d(a, b):
            np.minimum(times, times[:, middle, None] + times[middle], out=times)
        return times


def is_short(candidates: CandidateLinks, trips: TripList) -> bool:
    """Whether the tables of a proof fit."""
    if candidates.size > _MOST_CANDIDATES or candidates.size * trips.size > _MOST_GAINS:
        return False
    places = np.union1d(trips.starts, trips.goals)
    return len(places) + len(np.union1d(candidates.a, candidates.b)) <= _MOST_POINTS


def make_shortlist(ground: Ground, trips: TripList, candidates: Placed) -> Shortlist:
    """The candidates keep their order."""
    problem = ground.problem
    metric, links = candidates
    ends = np.array([(link.a, link.b) for link in links])
    points = np.unique(np.concatenate([trips.starts, trips.goals, ends.ravel()]))
    times = problem.existing.with_metric(metric).of_trips(points[:, None], points)
    destinations = np.searchsorted(points, trips.ends)
    if trips.exits is not None:
        to_an_exit = times[:, np.searchsorted(points, trips.exits)].min(axis=1)
        times = np.column_stack([times, to_an_exit])
        destinations = np.full(trips.size, len(points))

    rides = np.array([link.ride(metric) for link in links])
    two_way = np.array([link.device.two_way for link in links])
    longest_walk = times.max(where=times < math.inf, initial=0)
    impossible = impossible_time(problem, float(longest_walk + rides.max()))
    return Shortlist(
        np.minimum(times, impossible),
        impossible,
        np.searchsorted(points, trips.starts),
        destinations,
        np.searchsorted(points, ends[:, 0]),
        np.searchsorted(points, ends[:, 1]),
        rides,
        np.where(two_way, rides, math.inf),
        np.array([link.cost(metric) for link in links], dtype=np.float64),
        _too_near(candidates.positions, ground.existing, problem.rules.gap),
    )


def _too_near(positions: Points, existing: Points, gap: float) -> Mask:
    size = len(positions)
    too_near = np.zeros((size, size + len(existing)), dtype=bool)
    if gap:
        lines = shapely.linestrings(to_xy(np.concatenate([positions, existing])))
        first, second = shapely.STRtree(lines).query(lines[:size], "dwithin", gap * (1 - ROUNDING))
        too_near[first, second] = True
    np.fill_diagonal(too_near, too_near[:, size:].any(axis=1))
    return too_near[:, :size].copy()
