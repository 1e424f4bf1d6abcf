"""Layouts by exhaustive search. Nothing here shares code with the solver."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np
import shapely


def closed(times):
    """The shortest ways through a table of direct times."""
    times = times.copy()
    for middle in range(len(times)):
        times = np.minimum(times, times[:, [middle]] + times[[middle]])
    return times


def walks_inside(shape, points):
    """Among some points, by way of any corners of the shape."""
    every = np.concatenate([points, shapely.get_coordinates(shape)])
    pairs = np.stack(np.broadcast_arrays(every[:, None], every[None]), axis=2)
    is_clear = shapely.covers(shape.buffer(1e-9), shapely.linestrings(pairs))
    direct = np.where(is_clear, np.linalg.norm(every[:, None] - every, axis=2), math.inf)
    np.fill_diagonal(direct, 0)
    return closed(direct)[: len(points), : len(points)]


@dataclass(frozen=True)
class Option:
    """A link between two rows of a question's points."""

    a: int
    b: int
    ride: float
    cost: float = 0.0
    one_way: bool = False


@dataclass
class Question:
    xy: np.ndarray
    walks: np.ndarray
    trips: list  # of (origin, the destinations of which the quickest counts, weight)
    objective: str = "worst"
    deadline: float = math.inf
    existing: list = field(default_factory=list)
    budget: float = math.inf
    count: int = 99
    gap: float = 0.0

    def times(self, chosen):
        direct = self.walks.copy()
        for link in [*self.existing, *chosen]:
            ride = 0 if self.objective == "walk" else link.ride
            direct[link.a, link.b] = min(direct[link.a, link.b], ride)
            if not link.one_way:
                direct[link.b, link.a] = min(direct[link.b, link.a], ride)
        table = closed(direct)
        return np.array([table[origin, goals].min() for origin, goals, _ in self.trips])

    def value(self, chosen):
        times = self.times(chosen)
        weights = [weight for *_, weight in self.trips]
        if self.objective in ("worst", "walk") or times.max() == math.inf:
            return times.max()
        if self.objective == "mean":
            return np.average(times, weights=weights)
        return np.average(times > self.deadline * (1 + 1e-9), weights=weights)

    def allows(self, chosen):
        if len(chosen) > self.count or sum(link.cost for link in chosen) > self.budget * (1 + 1e-8):
            return False
        pairs = [*itertools.combinations(chosen, 2), *itertools.product(chosen, self.existing)]
        return not self.gap or all(self._gap(*pair) >= self.gap * (1 - 1e-8) for pair in pairs)

    def _gap(self, *links):
        return shapely.distance(*(shapely.LineString(self.xy[[each.a, each.b]]) for each in links))

    def every_layout(self, options, chosen=()):
        """The value, the cost and the count of each."""
        yield self.value(chosen), sum(link.cost for link in chosen), len(chosen)
        for row, option in enumerate(options):
            if self.allows((*chosen, option)):
                yield from self.every_layout(options[row + 1 :], (*chosen, option))
