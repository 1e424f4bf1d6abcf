"""The best link between two of some candidate nodes, for streets and floor plans alike.

Candidates sit in a tree of boxes. For a pair of boxes, each trip's least time to either box and the gap between
them bound every link from one to the other. For the worst trip only a few trips are kept: the pair that is best
for them is tried on the whole demand, and its worst trip joins them.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..model.types import Floats, Indices, Mask
from ..worst.demand import Listed, Pairs
from ..worst.routes import Ride
from ..worst.tiles import halve
from .problem import Problem, Solution, not_shortest
from .shortcuts import Shortcuts

_WIDTH = 4  # children of a box
_ROUNDING = 1e-12


def _levels(leaves: Any, combine: Callable[..., Any], filler: Any) -> list[Any]:
    """Values for the boxes of each level, top first, grouped by parent: (parents, width, ...)."""
    levels: list[Any] = []
    while not levels or len(leaves) > 1:
        if spare := -len(leaves) % _WIDTH:
            leaves = np.concatenate([leaves, np.full((spare, *leaves.shape[1:]), filler)])
        levels.insert(0, leaves.reshape(-1, _WIDTH, *leaves.shape[1:]))
        leaves = combine(levels[0], axis=1)
    return levels


class CandidateSearch:
    """`allowed`, if given, says which pairs of candidates a link may join."""

    def __init__(self, problem: Problem, nodes: Indices, allowed: Mask | None = None) -> None:
        self.problem, self.ground = problem, problem.fixed.ground
        self._order = halve(self.ground.position(nodes), (len(nodes) - 1).bit_length()).ravel()
        self._repeated = np.ones(len(self._order), dtype=bool)
        self._repeated[np.unique(self._order, return_index=True)[1]] = False
        self._nodes, self._allowed = nodes[self._order], allowed
        at = self.ground.position(self._nodes)
        self._boxes = _levels(np.column_stack([at.real, at.imag, -at.real, -at.imag]), np.min, math.inf)
        self.best = Solution.no_link(problem)

    def solve(self) -> Solution:
        problem, best = self.problem, self.best
        assert isinstance(problem.demand, Listed | Pairs)
        if problem.objective == "mean":
            self._all = Shortcuts(problem, problem.demand)
            best.adopt((), self._all.average(self._all.today))
        before, improve = best.value, self._mean if problem.objective == "mean" else self._worst
        with problem.watch.stoppable():
            improve(None)
            best.bound = best.value * (1 - _ROUNDING)
            best.prefer_no_link(problem, before)
            reached = problem.meets_target(best.value)
            if best.rides and (reached or problem.objective == "worst"):
                target = min(problem.target or 0.0, 1e300)  # so that an impossible trip never meets it
                improve(max(best.value, target) * (1 + _ROUNDING))
                best.length_bound = problem.length(best.rides) * (1 - _ROUNDING)
        if problem.watch.stopped and best.bound >= best.value * (1 - problem.tolerance):
            best.warnings.append(not_shortest(problem.watch))
        return best

    def _ceiling(self, cap: float | None) -> float:
        return (self.best.value if cap is None else self.problem.length(self.best.rides)) * (1 - _ROUNDING)

    def _mean(self, cap: float | None) -> None:
        for ride, value in self._better(self._all, cap):
            self.best.adopt([ride], value)

    def _worst(self, cap: float | None) -> None:
        problem, best = self.problem, self.best
        while True:
            trips = Listed(np.array([t.start for t in best.seen]), np.array([t.end for t in best.seen]))
            if not (found := list(self._better(Shortcuts(problem, trips), cap))):
                return
            ride, value = found[-1]
            enough = value * (1 + _ROUNDING / 4) if cap is None else cap * (1 + _ROUNDING)
            worst = best.judge(problem, [ride], enough)
            if worst.exact and (worst.time < best.value if cap is None else worst.time <= enough):
                best.adopt([ride], worst.time, worst)
            if worst.time <= enough:
                return
            best.bound = value if cap is None else best.bound

    def _better(self, trips: Shortcuts, cap: float | None) -> Iterator[tuple[Ride, float]]:
        """Ever better links for these trips, with their times: quicker ones or, within the `cap`, shorter ones."""
        problem, spec, best = self.problem, self.problem.spec, self.best
        table = trips.table(lambda points: self.ground.walk(points, self._nodes[:, None]))
        table[self._repeated] = math.inf
        tables, ceiling = _levels(table, np.min, math.inf), self._ceiling(cap)
        batch = int(np.clip(200_000 // len(trips.today), 16, 2048))
        stack = [(0, np.zeros(1, np.intp), np.zeros(1, np.intp), np.zeros(1))]  # each run is sorted by bound
        while stack:
            if problem.objective == "mean" and cap is None:
                best.bound = float(min(ceiling, *(run[3][0] for run in stack)))
            if cap is None:
                problem.watch.tick(best.value, best.bound)
            else:
                problem.watch.tick(problem.length(best.rides), 0.0, "length")
            level, p, q, floor = stack.pop()
            if not (live := floor < ceiling).any():
                continue
            p, q, floor = p[live], q[live], floor[live]
            gaps, wanted = self._gaps(level, p, q)
            values = self._scores(trips, tables[level], p, q, spec.delay + spec.pace * gaps)
            bounds = values if cap is None else np.where(values <= cap, gaps, math.inf)
            k, u, v = np.nonzero(wanted & (bounds < ceiling))
            p, q, bounds, values = p[k] * _WIDTH + u, q[k] * _WIDTH + v, bounds[k, u, v], values[k, u, v]
            order = np.argsort(bounds, kind="stable")
            if level + 1 < len(tables):
                runs = [order[start : start + batch] for start in range(0, len(order), batch)]
                stack += [(level + 1, p[run], q[run], bounds[run]) for run in reversed(runs)]
                continue
            if self._allowed is not None:
                order = order[self._allowed[self._order[p[order]], self._order[q[order]]]]
            for top in order[:1]:
                ceiling = bounds[top] * (1 - _ROUNDING)
                yield Ride(int(self._nodes[p[top]]), int(self._nodes[q[top]]), spec), float(values[top])

    def _scores(self, trips: Shortcuts, table: Floats, p: Indices, q: Indices, rides: Floats) -> Floats:
        if self.problem.objective == "worst":
            return trips.worst(table[p], table[q], rides)
        return trips.in_parts(lambda part: trips.mean(table[p[part]], table[q[part]], rides[part]), len(p), _WIDTH)

    def _gaps(self, level: int, p: Indices, q: Indices) -> tuple[Floats, Mask]:
        """The least length of a link between each child of p and each child of q, and which pairs can serve."""
        spec, a, b = self.problem.spec, self._boxes[level][p][:, :, None], self._boxes[level][q][:, None]
        apart = np.maximum(np.maximum(a[..., :2] + b[..., 2:], b[..., :2] + a[..., 2:]), 0)
        gaps = np.hypot(apart[..., 0], apart[..., 1])
        wanted = np.isfinite(gaps) & (gaps <= spec.max_length)
        if spec.is_point:
            wanted &= np.eye(_WIDTH, dtype=bool)
        elif spec.two_way:
            wanted[p == q] = np.triu(wanted[p == q])
        return np.where(np.isfinite(gaps), gaps, 0.0), wanted
