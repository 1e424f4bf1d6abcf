"""What one new link would do to many listed trips, for many choices of its two ends at once.

A trip that rides takes (time between a place and end a) + ride + (time between a place and end b). So one table
of such times for each end serves all trips. Tables may hold lower bounds, and then the results are bounds too.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from ..model.types import Floats, Points
from ..worst.demand import Listed, Pairs
from ..worst.routes import Routes
from .problem import Problem

_COMPILED = 200  # trips, above which sums are compiled
_HELD = 1 << 17  # times that NumPy works on at once


class Shortcuts:
    """`a_rows` and `b_rows` give, for each way to ride and each trip, the rows of the two ends' tables."""

    def __init__(self, problem: Problem, demand: Listed | Pairs) -> None:
        fixed, spec = problem.fixed, problem.spec
        symmetric = fixed.symmetric and not spec.one_way
        i, j, weights = demand.listing(symmetric)
        self.points, which = np.unique(np.concatenate([demand.origins, demand.destinations]), return_inverse=True)
        i, j, size = which[i], which[j + len(demand.origins)], len(self.points)
        if symmetric:
            i, j = np.minimum(i, j), np.maximum(i, j)
        keys, which = np.unique(i * size + j, return_inverse=True)
        self.weights = np.bincount(which, weights).astype(np.float64)
        i, j = np.divmod(keys, size)
        self.starts, self.ends = self.points[i], self.points[j]
        self.today: Floats = fixed.times(self.starts, self.ends)

        blocks: list[tuple[Routes, bool]] = []

        def first_row(routes: Routes, leaving: bool) -> int:
            if (block := (routes, leaving or routes.symmetric)) not in blocks:
                blocks.append(block)
            return blocks.index(block) * size

        # Where a mandatory link exists, an optional one is ridden before it or after it.
        free = fixed.optional()
        stages = [(free, free)] if spec.mandatory or fixed.direct else [(free, fixed), (fixed, free)]
        ways = [(first_row(first, True) + i, first_row(last, False) + j) for first, last in stages]
        ways += [way[::-1] for way in ways if spec.two_way]
        self.a_rows, self.b_rows = (np.array(rows, dtype=np.int32) for rows in zip(*ways, strict=True))
        self._anchors = [routes.anchors(self.points, leaving) for routes, leaving in blocks]
        self.rows = len(blocks) * size
        self.compiled = len(keys) > _COMPILED and len(ways) <= 2

    def average(self, times: Floats) -> float:
        """The weighted mean of one time for each trip."""
        return float(np.einsum("i,i", times, self.weights))

    def table(self, walk: Callable[[Points], Any]) -> Floats:
        """The rows, as a last axis. `walk` gives the distances from some points, as a last axis, to the ends."""
        blocks = [
            reduce(np.minimum, (walk(np.atleast_1d(to)) + cost if np.ndim(cost) else walk(to) for cost, to in anchors))
            for anchors in self._anchors
        ]
        return np.concatenate(blocks, axis=-1) if len(blocks) > 1 else np.ascontiguousarray(blocks[0])

    def options(self) -> Iterator[tuple[Floats, Points, Points]]:
        """Each way that trips could ride: their other costs, and the points walked to from ends a and b."""
        size = len(self.points)

        def anchors(rows: Any) -> list[list[Any]]:
            block = self._anchors[rows[0] // size]
            return [[np.broadcast_to(value, size)[rows % size] for value in anchor] for anchor in block]

        for a_rows, b_rows in zip(self.a_rows, self.b_rows, strict=True):
            for (first, at_a), (second, at_b) in product(anchors(a_rows), anchors(b_rows)):
                yield first + second, at_a, at_b

    def _times(self, a: Floats, b: Floats, ride: Floats, trips: slice) -> Floats:
        times: Floats = self.today[trips]
        for a_rows, b_rows in zip(self.a_rows[:, trips], self.b_rows[:, trips], strict=True):
            walks = a.take(a_rows, axis=2)[:, :, None] + b.take(b_rows, axis=2)[:, None]
            times = np.minimum(times, walks + ride[..., None])
        return times

    def _spans(self, ride: Floats) -> list[slice]:
        step = max(64, _HELD // ride.size)
        return [slice(start, start + step) for start in range(0, len(self.today), step)]

    def worst(self, a: Floats, b: Floats, ride: Floats) -> Floats:
        """Tables of shape (batch, width, rows) and rides of shape (batch, width, width) give the latter shape."""
        worst: Floats = np.max([self._times(a, b, ride, span).max(axis=-1) for span in self._spans(ride)], axis=0)
        return worst

    def mean(self, a: Floats, b: Floats, ride: Floats) -> Floats:
        """As `worst` does."""
        if self.compiled:
            from .sums import weighted_sums

            return weighted_sums(a, b, ride, self.a_rows, self.b_rows, self.today, self.weights)
        parts = [np.einsum("...k,k", self._times(a, b, ride, s), self.weights[s]) for s in self._spans(ride)]
        total: Floats = np.sum(parts, axis=0)
        return total

    def in_parts(self, work: Callable[[slice], Floats], size: int, width: int) -> Floats:
        """Do a batch in parts that fit the cache, on several cores where the sums are compiled."""
        step = min(max(4096 // self.rows, 1), 8) if self.compiled else max(_HELD // (width**2 * len(self.today)), 1)
        parts = [slice(k, k + step) for k in range(0, size, step)]
        if not self.compiled:
            return np.concatenate([work(part) for part in parts])
        from ..worst.compiled import in_threads

        return np.concatenate(in_threads(work, parts))
