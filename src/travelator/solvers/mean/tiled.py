"""The mean in the plane, over more pairs of places than can be listed."""

import numpy as np

from travelator.model.halves import in_patches
from travelator.model.types import Floats, Indices
from travelator.solvers.mean.sums import weighted_sums
from travelator.solvers.mean.tangents import Tangents
from travelator.solvers.one_link import EndTables
from travelator.solvers.problem import Problem
from travelator.travel.demand import PairedDemand
from travelator.travel.tiles import Tile, Tiles

SIDE_OF_A_TILE = 1024


class TiledTrips:
    """The trips from every origin to every destination, in the plane.

    No trip may ride the link twice, as `weighted_sums` needs.
    """

    def __init__(self, problem: Problem, demand: PairedDemand) -> None:
        self._problem = problem
        self._size = demand.size
        self._tiles = Tiles(
            _reordered(demand), problem.is_symmetric, (SIDE_OF_A_TILE, SIDE_OF_A_TILE)
        )
        self.places = np.union1d(demand.origins, demand.destinations)
        self._total_weight, total_time = self._tiles.add_up(self._totals).tolist()
        self.mean_before: float = total_time / self._total_weight

    def __len__(self) -> int:
        return self._size

    def means_under(self, tangents: Tangents) -> Floats:
        """The mean trip for each pair, with each choice of a and each choice of b."""
        groups = tangents.groups(rows=2 * SIDE_OF_A_TILE)
        means = self._tiles.add_up(lambda tile: self._sums(tile, tangents, groups))
        means /= self._total_weight
        return means

    def _totals(self, tile: Tile) -> Floats:
        return np.array([tile.weights.sum(), tile.total(tile.times(self._problem.existing))])

    def _sums(self, tile: Tile, tangents: Tangents, groups: list[Indices]) -> Floats:
        origins, destinations = tile.weights.shape
        tables = EndTables(self._problem, np.concatenate([tile.origins, tile.destinations]))
        rows = np.arange(origins + destinations, dtype=np.int32)
        a_rows, b_rows = tables.rows_of(
            np.repeat(rows[:origins], destinations), np.tile(rows[origins:], origins)
        )
        before = tile.times(self._problem.existing).ravel()
        trips = (a_rows, b_rows, before, tile.weights.ravel())

        sums = np.empty_like(tangents.rides)
        for pairs in groups:
            tangents.stop_if_due()
            own = tangents.take(pairs)
            a = tables.table(own.to_a)
            b = tables.table(own.to_b)
            sums[pairs] = weighted_sums(a, b, own.rides, trips, own.spread)
        return sums


def _reordered(demand: PairedDemand) -> PairedDemand:
    """The same trips, with neighbouring places side by side."""
    origins = in_patches(demand.origins)
    destinations = in_patches(demand.destinations)
    at_origins, at_destinations = demand.place_weights()
    return PairedDemand(
        demand.origins[origins],
        demand.destinations[destinations],
        demand.all_pairs,
        at_origins[origins],
        at_destinations[destinations],
        None if demand.levels is None else demand.levels[origins],
    )
