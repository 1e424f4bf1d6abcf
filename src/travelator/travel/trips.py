"""Every trip of a demand, written out once, to be timed under many sets of links."""

import math
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats, Indices, Mask, Points
from travelator.travel.demand import TIMED_AT_ONCE, HeldDemand, ListedDemand, NearestDemand
from travelator.travel.times import TravelTimes

NO_RIDE = -1
LEAST_GAIN = 1e-12  # a share of a trip's time; less than this is rounding, and not a ride
ON_THE_DOT = 1e-9  # a share of a deadline; a trip that is over by less is on time


class TripRoutes(NamedTuple):
    """Each trip's quickest route. Its first and last rides are those of `TravelTimes.chains`."""

    times: Floats
    ends: Points  # where it goes
    first: Indices  # or NO_RIDE
    last: Indices


class TripList(NamedTuple):
    """The weights sum to 1, less the share of any idle trips."""

    starts: Points
    ends: Points  # if there are `exits`, the nearest of them on foot
    weights: Floats
    walks: Floats  # the time with no link at all
    deadlines: Floats  # infinite if there are none
    exits: Points | None = None  # each trip goes to whichever of these is quickest

    @property
    def size(self) -> int:
        """The number of trips."""
        return len(self.starts)

    @property
    def goals(self) -> Points:
        """Where the trips may end."""
        return self.ends if self.exits is None else self.exits

    def only(self, rows: Indices | Mask) -> "TripList":
        """Some of the trips, with the weights that they have."""
        columns = (self.starts, self.ends, self.weights, self.walks, self.deadlines)
        starts, ends, weights, walks, deadlines = (column[rows] for column in columns)
        return TripList(starts, ends, weights, walks, deadlines, self.exits)

    def as_a_whole(self) -> "TripList":
        """With weights that sum to 1."""
        return self._replace(weights=self.weights / self.weights.sum())

    def times(self, times: TravelTimes) -> Floats:
        """The time of each trip."""
        if self.exits is not None:
            return self.routes(times).times
        by_riding = [
            times.by_riding(self.starts[block], self.ends[block]) for block in _blocks(self.size)
        ]
        return np.minimum(self.walks, np.concatenate(by_riding))

    def mean(self, values: Floats | Mask) -> float:
        """The weighted mean of one value for each trip."""
        return float((self.weights * values).sum())

    def mean_of_possible(self, values: Floats | Mask, times: Floats) -> float:
        """The same over the trips that these times make possible. It is infinite if none is."""
        is_possible = times < math.inf
        if not is_possible.any():
            return math.inf
        return self.only(is_possible).as_a_whole().mean(values[is_possible])

    def are_late(self, times: Floats) -> Mask:
        """Which trips miss their deadlines, if they take these times."""
        return times > self.deadlines * (1 + ON_THE_DOT)

    def overrun(self, times: Floats) -> Floats:
        """By how much they miss them."""
        return times - self.deadlines * (1 + ON_THE_DOT)

    def routes(self, times: TravelTimes) -> TripRoutes:
        """The route of each trip. A tie goes to the walk."""
        ends = self.ends
        if self.exits is not None:
            ends = NearestDemand(self.starts, self.exits).listed(times).destinations
        routes = TripRoutes(self.walks.copy(), ends, *np.full((2, self.size), NO_RIDE))
        for block in _blocks(self.size):
            riding = times.riding(self.starts[block], ends[block])
            rides = riding.times < self.walks[block] * (1 - LEAST_GAIN)
            np.copyto(routes.times[block], riding.times, where=rides)
            np.copyto(routes.first[block], riding.first, where=rides)
            np.copyto(routes.last[block], riding.last, where=rides)
        return routes


def list_trips(
    demand: HeldDemand, existing: TravelTimes, symmetric: bool, deadline: float
) -> TripList:
    """`deadline` is for trips with none of their own. `symmetric` is as for `trip_rows`."""
    walking = existing.with_only(())
    exits = None
    if isinstance(demand, NearestDemand):
        exits = np.unique(demand.destinations)
        demand = demand.listed(walking)
    rows = demand.trip_rows(symmetric)
    starts = demand.origins[rows.origins]
    ends = demand.destinations[rows.destinations]

    deadlines = np.broadcast_to(deadline, len(starts))
    if isinstance(demand, ListedDemand) and demand.deadlines is not None:
        deadlines = demand.deadlines
    return TripList(starts, ends, rows.weights, walking.of_trips(starts, ends), deadlines, exits)


def share_riding_each(trips: TripList, times: TravelTimes) -> Floats:
    """For each link, the weight of the trips whose quickest route rides it."""
    routes = trips.routes(times)
    chains = times.chains
    rides = routes.first != NO_RIDE
    count = len(chains.rides)
    weight_by_chain = np.bincount(
        routes.first[rides] * count + routes.last[rides], trips.weights[rides]
    )
    shares = np.zeros(len(times.links))
    for chain in np.flatnonzero(weight_by_chain).tolist():
        ridden = {ride.link for ride in chains.rides_between(*divmod(chain, count))}
        shares[list(ridden)] += weight_by_chain[chain]
    return np.minimum(shares, 1)


def _blocks(size: int) -> list[slice]:
    return [slice(first, first + TIMED_AT_ONCE) for first in range(0, max(size, 1), TIMED_AT_ONCE)]
