"""The mean of more trips than a search can hold, with the places gathered at hubs.

Under any links, a trip between two hubs could go by way of a real one, and the reverse. So the two
differ by at most the detour: the walks between the real places and their hubs. The same holds for
the means, which carries a bound for the hubs over to the real trips.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from travelator.model.arrays import total_weights
from travelator.model.errors import InputError
from travelator.model.types import TINY, Floats
from travelator.solvers.problem import Problem
from travelator.solvers.result import SearchResult
from travelator.travel.demand import FixedDemand, ListedDemand, PairedDemand
from travelator.travel.hubs import nearest_hubs
from travelator.worst_trip.finder import finder_for

MOST_HUBS = 1000
_FINEST_TOLERANCE = 1e-3  # the detour outweighs any closer proof


class Gathered(NamedTuple):
    """A problem whose trips run between hubs."""

    problem: Problem
    hubs: int
    share: float  # of the real trips, that its own stand for; the others stay at one hub
    detour: float  # the mean over the real trips

    def for_real_trips(self, found: SearchResult) -> SearchResult:
        """Its value is only the most that the real mean can be."""
        return found._replace(
            value=self.share * found.value + self.detour,
            bound=max(self.share * found.bound - self.detour, 0.0),
            worst=None,
            seen=(),
            promise="heuristic",
        ).with_warning(
            f"The search gathered the places at {self.hubs:,} hubs. The times are those of the "
            "real trips, and the bound allows for the walks to the hubs."
        )


def gather(problem: Problem) -> Gathered:
    """At as many hubs as the space can keep the walks from."""
    demand = problem.held_demand
    _check(problem, demand)
    points = np.concatenate([demand.origins, demand.destinations])
    weights = np.concatenate(_shares_of_trips(demand))
    places, place_of = np.unique(points, return_inverse=True)
    count = min(MOST_HUBS, len(places))
    while count > 2 and not problem.metric.can_time_each_trip(places[:count], places[:count]):
        count = count * 9 // 10
    _, at_places = total_weights(place_of, weights)
    hubs = nearest_hubs(places, problem.metric, count, at_places + TINY)

    rows = hubs.rows[place_of]
    origins, destinations = np.split(rows, [len(demand.origins)])
    share = 1.0
    between_hubs: FixedDemand
    if isinstance(demand, ListedDemand):
        between_hubs = demand._replace(origins=places[origins], destinations=places[destinations])
    else:
        leaving, arriving = demand.place_weights()
        starts, at_starts = total_weights(origins, leaving)
        ends, at_ends = total_weights(destinations, arriving)
        between_hubs = PairedDemand(places[starts], places[ends], False, at_starts, at_ends)
        if demand.all_pairs:
            between_hubs = between_hubs._replace(destinations=between_hubs.origins, all_pairs=True)
            share = _weight_of_pairs(at_starts) / _weight_of_pairs(leaving)

    find_worst = finder_for(between_hubs, problem.metric)
    smaller = replace(
        problem,
        demand=between_hubs,
        find_worst=find_worst,
        worst_before=find_worst(problem.existing),
        tolerance=max(problem.tolerance, _FINEST_TOLERANCE),
        is_tiled=False,
    )
    detour = float(weights @ hubs.walks[place_of])
    return Gathered(smaller, len(np.unique(rows)), share, detour)


def _check(problem: Problem, demand: FixedDemand) -> None:
    fix = "Group the places into fewer, with weights"
    if problem.goal.target is not None:
        raise InputError(
            f"The mean of these {demand.size:,} trips is searched between hubs, which cannot "
            f"promise a target. {fix}, or give a budget in place of the target."
        )
    if isinstance(demand, PairedDemand) and demand.levels is not None:
        raise InputError(
            f"The mean of {demand.size:,} trips across floors is searched only for one mandatory "
            f"link, anywhere in the plane. {fix}."
        )


def _shares_of_trips(demand: FixedDemand) -> tuple[Floats, Floats]:
    """The share of all the trips that starts at each origin, and that ends at each destination."""
    if isinstance(demand, ListedDemand):
        weights = demand.trip_rows(symmetric=False).weights
        return weights, weights
    leaving, arriving = demand.place_weights()
    if demand.all_pairs:
        leaving = arriving = leaving * _weight_of_others(leaving)
    return leaving / leaving.sum(), arriving / arriving.sum()


def _weight_of_others(weights: Floats) -> Floats:
    """Summed from both sides, since a difference from the total would lose the light ones."""
    before = np.append(0, weights[:-1].cumsum())
    after = np.append(weights[:0:-1].cumsum()[::-1], 0)
    others: Floats = before + after
    return others


def _weight_of_pairs(weights: Floats) -> float:
    return float(weights @ _weight_of_others(weights))
