"""Pairs of places that are too many to list, in tiles that are each made when they are due."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from travelator.model.runs import in_threads, runs_of
from travelator.model.types import Floats, Points
from travelator.travel.demand import PairedDemand
from travelator.travel.times import TravelTimes

_TILES_AT_ONCE = 64  # whose results are held before they are added up


class Tile(NamedTuple):
    """The trips from some origins to some destinations."""

    origins: Points
    destinations: Points
    weights: Floats  # by (origin, destination), and 0 where there is no trip

    def times(self, times: TravelTimes) -> Floats:
        """By (origin, destination), and 0 where there is no trip."""
        table = times.of_trips(self.origins[:, None], self.destinations)
        table[self.weights == 0] = 0.0
        return table

    def total(self, amounts: Floats) -> float:
        """The weighted sum of one amount for each trip."""
        return float(np.einsum("ij,ij", self.weights, amounts))


class Tiles:
    """`shape` is the most origins and destinations in each. The weights need not sum to 1."""

    def __init__(self, demand: PairedDemand, symmetric: bool, shape: tuple[int, int]) -> None:
        self._demand = demand
        self._symmetric = symmetric
        self._at_origins, self._at_destinations = demand.place_weights()
        origins = runs_of(len(demand.origins), shape[0])
        destinations = runs_of(len(demand.destinations), shape[1])
        self._runs = list(product(origins, destinations))
        if demand.all_pairs:
            self._runs = [runs for runs in self._runs if demand.are_trips(*runs, symmetric).any()]

    def __iter__(self) -> Iterator[Tile]:
        return (self._tile(*runs) for runs in self._runs)

    def add_up(self, work: Callable[[Tile], Floats]) -> Floats:
        """The sum of what each tile gives, on several cores."""
        total = np.zeros(())
        for run in runs_of(len(self._runs), _TILES_AT_ONCE):
            some = self._runs[run]
            total = total + np.sum(in_threads(lambda runs: work(self._tile(*runs)), some), axis=0)
        return total

    def _tile(self, origins: slice, destinations: slice) -> Tile:
        demand = self._demand
        weights = np.outer(self._at_origins[origins], self._at_destinations[destinations])
        if demand.all_pairs:
            weights *= demand.are_trips(origins, destinations, self._symmetric)
        return Tile(demand.origins[origins], demand.destinations[destinations], weights)
