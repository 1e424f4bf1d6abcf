"""Demand in the engine's terms, and the one question that solvers ask of it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..model.types import Floats, Indices, Point, Points
from .routes import Routes


class Worst(NamedTuple):
    """A slow trip, from row `i` of the origins to row `j` of the destinations."""

    time: float
    i: int
    j: int
    start: Point
    end: Point
    exact: bool = True  # whether no trip is slower


class Finder(Protocol):
    def __call__(self, routes: Routes, enough: float = math.inf) -> Worst:
        """The worst trip. To save work, the answer may instead be any trip slower than `enough`."""


# The same question for one set of origins and one of destinations. The answer is (i, j, exact).
PairSearch = Callable[[Routes, float], tuple[int, int, bool]]


class Listing(NamedTuple):
    """Every trip, as rows of the origins and destinations, with weights that sum to one."""

    i: Indices
    j: Indices
    weights: Floats


@dataclass(frozen=True, eq=False)
class Listed:
    """Row i of the origins to row i of the destinations."""

    origins: Points
    destinations: Points
    weights: Floats | None = None
    idle: float = 0.0  # the weight of trips that were left out because they take no time

    @property
    def size(self) -> int:
        return len(self.origins)

    def listing(self, symmetric: bool) -> Listing:
        rows = np.arange(self.size)
        weights = np.ones(self.size) if self.weights is None else self.weights
        weights, idle = weights / weights.max(), self.idle / weights.max()  # so that the sum cannot overflow
        return Listing(rows, rows, weights / (weights.sum() + idle))


@dataclass(frozen=True, eq=False)
class Pairs:
    """Every origin to every destination. For all pairs of places, the two are one and the same array.

    With `levels`, which number the places' floors from 0, only places on different levels make a trip.
    """

    origins: Points
    destinations: Points
    origin_weights: Floats | None = None
    destination_weights: Floats | None = None
    levels: Indices | None = None

    @property
    def among(self) -> bool:
        return self.origins is self.destinations

    @property
    def size(self) -> int:
        rows = len(self.origins)
        return rows * (rows - 1) // 2 if self.among else rows * len(self.destinations)

    def listing(self, symmetric: bool) -> Listing:
        """Every trip. If times are `symmetric`, one direction stands for both."""
        if self.among:
            levels = np.arange(len(self.origins)) if self.levels is None else self.levels
            chosen = levels[:, None] < levels if symmetric else levels[:, None] != levels
        else:
            chosen = np.ones((len(self.origins), len(self.destinations)), dtype=bool)
        i, j = np.nonzero(chosen)
        weights = np.ones(len(i))
        for side, rows in ((self.origin_weights, i), (self.destination_weights, j)):
            if side is not None:
                weights *= side[rows] / side.max()
        return Listing(i, j, weights / weights.sum())

    def splits(self, symmetric: bool) -> Iterator[tuple[Indices, Indices]]:
        """Sets of origins and destinations whose products are just the pairs on different levels.

        Two different levels differ in some binary digit, so there is one split for each digit.
        """
        assert self.levels is not None
        for digit in range(int(self.levels.max()).bit_length()):
            ones = (self.levels >> digit) & 1
            low, high = np.flatnonzero(ones == 0), np.flatnonzero(ones)
            yield low, high
            if not symmetric:
                yield high, low


@dataclass(frozen=True, eq=False)
class Partitioned:
    """Listed trips that stay on a cluster. One call of `scan` is one pass, and gives each part's slowest."""

    scan: Callable[[Routes], tuple[Indices, Listed]]
    size: int


Journeys = Listed | Pairs | Partitioned
