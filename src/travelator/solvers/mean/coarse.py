"""A bound on the mean from far fewer trips, which run between the nodes of a grid.

Each place is a blend of the four nodes round it, and shares its weight among them alike. What a
trip gains by the link,

    max(0, d(s, t) - its walk to one end - its walk from the other - the ride),

is convex in the three times. A norm is convex too, so d(s, t) is at most the blend of the
distances between the nodes. The nodes' walks are lowered until no place's blend overstates its
own. So the nodes' trips gain at least as much as the real ones, and the excess shrinks with the
square of the grid's step.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from travelator.compiled import kernel
from travelator.model.types import Floats, Indices, Points
from travelator.solvers.mean.tangents import PlaneTrips, Tangents
from travelator.solvers.mean.times import MeanTimes
from travelator.solvers.problem import Problem
from travelator.travel.demand import ListedDemand, PairedDemand

_MOST_NODES = 3000
_MOST_SHARE_OF_TRIPS = 0.4  # a grid with more would save too little
_MOST_WEIGHT = 2.0  # with trips from a place to itself, as a multiple of the real weight


class _Blends(NamedTuple):
    """For each point, the four nodes round it and their shares."""

    nodes: Points
    shares: Floats


class CoarseTrips:
    """Stands in for the real `trips`, whose means it never overstates."""

    def __init__(
        self, trips: PlaneTrips, blends: _Blends, on_grid: MeanTimes, weight: float
    ) -> None:
        self._trips = trips
        self._on_grid = on_grid
        self._weight = weight
        self._rows = _rows_among(on_grid.places, blends.nodes)
        self._shares = blends.shares

    def means_under(self, tangents: Tangents) -> Floats:
        """A bound on the mean trip for each pair, with each choice of a and each choice of b."""
        rows = len(self._trips.places) + self._on_grid.row_count
        means = self._on_grid.means_by_tables(tangents, self._lowered, rows)
        gains = self._on_grid.mean_before - means
        return self._trips.mean_before - self._weight * gains

    def _lowered(self, walks: Callable[[Points], Floats]) -> Floats:
        table = walks(self._on_grid.places)
        _lower(table, walks(self._trips.places), self._rows, self._shares)
        return table


def coarsen(problem: Problem, trips: PlaneTrips, step: float) -> CoarseTrips | None:
    """None if the grid would not pay. Everyone must be able to walk, and no link exist."""
    blends = _blend(trips.places, step)
    nodes = np.unique(blends.nodes)
    if len(nodes) > _MOST_NODES or len(nodes) ** 2 / 2 > _MOST_SHARE_OF_TRIPS * len(trips):
        return None
    if isinstance(problem.demand, PairedDemand):
        assert problem.demand.levels is None
        weights = _weights_of_pairs(nodes, step, problem.demand)
    else:
        assert isinstance(trips, MeanTimes)
        weights = _weights_of_list(nodes, blends, trips)
    if weights.sum() > _MOST_WEIGHT:
        return None
    origins, destinations = np.nonzero(weights)
    demand = ListedDemand(nodes[origins], nodes[destinations], weights[origins, destinations])
    return CoarseTrips(trips, blends, MeanTimes(problem, demand), weights.sum())


def _blend(points: Points, step: float) -> _Blends:
    """A node with no share repeats the one that has the most."""
    scaled = points[:, None] / step
    nodes = np.floor(scaled.real) + 1j * np.floor(scaled.imag) + np.array([0, 1, 1j, 1 + 1j])
    away = nodes - scaled
    shares = (1 - np.abs(away.real)) * (1 - np.abs(away.imag))
    nearest = np.take_along_axis(nodes, shares.argmax(axis=1)[:, None], axis=1)
    return _Blends(np.where(shares > 0, nodes, nearest) * step, shares)


def _rows_among(nodes: Points, wanted: Points) -> Indices:
    """A node with no trips is missing. Any row serves for it, as that only lowers walks more."""
    order = np.argsort(nodes)
    rows: Indices = order[np.searchsorted(nodes, wanted, sorter=order).clip(max=len(nodes) - 1)]
    return rows


def _weights_of_pairs(nodes: Points, step: float, demand: PairedDemand) -> Floats:
    """By (origin, destination), as shares of the real trips' weight.

    Among all pairs, trips from a place to itself are counted too. That can only add to the gain.
    """

    def at_nodes(points: Points, weights: Floats) -> Floats:
        blends = _blend(points, step)
        rows = np.searchsorted(nodes, blends.nodes)
        shared_out = blends.shares * weights[:, None]
        return np.bincount(rows.ravel(), shared_out.ravel(), len(nodes)).astype(np.float64)

    leaving, arriving = demand.place_weights()
    total = leaving.sum() * arriving.sum()
    if demand.all_pairs:
        total = 2 * (leaving[1:] * leaving[:-1].cumsum()).sum()
    weights = np.outer(at_nodes(demand.origins, leaving), at_nodes(demand.destinations, arriving))
    weights /= total
    return weights


def _weights_of_list(nodes: Points, blends: _Blends, trips: MeanTimes) -> Floats:
    """The same for trips that are written out."""
    count = len(nodes)
    rows = np.searchsorted(nodes, blends.nodes)
    weights = np.zeros(count * count)
    for first, second in np.ndindex(4, 4):
        pairs = rows[trips.origins, first] * count + rows[trips.destinations, second]
        shares = blends.shares[trips.origins, first] * blends.shares[trips.destinations, second]
        weights += np.bincount(pairs, shares * trips.weights, len(weights))
    return weights.reshape(count, count)


@kernel()
def _lower(at_nodes: Floats, at_places: Floats, rows: Indices, shares: Floats) -> None:
    """Lower each node by the most that a blend with it overstates a place's walk."""
    pairs, choices, nodes = at_nodes.shape
    drops = np.empty(nodes)
    for pair in range(pairs):
        for choice in range(choices):
            table = at_nodes[pair, choice]
            drops[:] = 0.0
            for place in range(len(rows)):
                excess = -at_places[pair, choice, place]
                for corner in range(4):
                    excess += shares[place, corner] * table[np.uint32(rows[place, corner])]
                for corner in range(4):
                    row = np.uint32(rows[place, corner])
                    drops[row] = max(drops[row], excess)
            for node in range(nodes):
                table[node] -= drops[node]
