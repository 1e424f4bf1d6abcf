"""The second half of the route search: with the time capped, the fewest and shortest links."""

import heapq
import math
from collections.abc import Iterable
from itertools import count

from .cone import place
from .nodes import Node
from .problem import Problem, Solution

_CLOSE = 1e-4  # of the time. With so little room in time, a length is ill-conditioned, and is proven only to this.
_RETRIES = 3


class Shortening:
    """Cone programs keep the trips within `cap`. A plan may take up to `allowed`, which leaves room for rounding."""

    def __init__(self, problem: Problem, best: Solution) -> None:
        self.problem, self.best = problem, best
        to_target = problem.meets_target(best.value)
        self.cap, self.allowed = best.value * (1 + 2 * problem.slack), best.value * (1 + 3 * problem.slack)
        if to_target:
            self.cap = self.allowed = max(problem.cap(best), best.bound * (1 + 2 * problem.slack))
        self._by_count = problem.spec.is_point or not to_target
        self._toll = problem.slack / 10  # on each link's share of the length, so that a tie goes to fewer links

    def _rank(self, links: int, length: float) -> tuple[int, float]:
        return (links, length) if self._by_count else (0, length * (1 + self._toll * links))

    def _to_beat(self) -> float:
        length = self.problem.length(self.best.rides)
        return length - self.problem.length_slack(length, self.cap) / 2

    def _promising(self, node: Node, margin: float = 0.0) -> bool:
        return self._rank(node.used, node.length + margin) < self._rank(len(self.best.rides), self._to_beat())

    def search(self, nodes: Iterable[Node]) -> bool:
        """From nodes that cover every plan. Say whether the result is proven."""
        problem, best, serial = self.problem, self.best, count()
        if problem.spec.is_point and len(best.rides) == 1 and problem.before.time > self.cap:
            return True
        heap: list[tuple[tuple[int, float], int, Node]] = []
        closed: list[Node] = []
        while True:
            for node in nodes:
                if node.bound <= self.cap < node.ceiling and self._promising(node):
                    problem.watch.tick(problem.length(best.rides), best.length_bound, "length")
                    if solved := self._shortest(node):
                        heapq.heappush(heap, (self._rank(solved.used, solved.length), next(serial), solved))
            lowest = min([self._to_beat(), *(node.length for node in closed), *(top.length for *_, top in heap[:1])])
            best.length_bound = max(lowest, 0.0) * (1 - self._toll * problem.count)
            if not heap or not self._promising(node := heapq.heappop(heap)[2]):
                return not any(self._promising(node, _CLOSE * self.cap) for node in closed)
            if (branches := self._expand(node)) is None:
                closed.append(node)
            nodes = branches or ()

    def _expand(self, node: Node) -> Iterable[Node] | None:
        """The node's children, or None if it has nothing left to branch on."""
        problem, best = self.problem, self.best
        if halves := node.site_branches(problem):
            return halves
        if (rides := node.rides(problem)) is None:
            return None
        found = best.judge(problem, rides, self.allowed)
        if found.time > self.allowed:
            return None if node.routes(found) else node.route_branches(problem, found)
        if self._rank(len(rides), problem.length(rides)) < self._rank(len(best.rides), problem.length(best.rides)):
            best.adopt(rides, found.time, found)
        return None

    def _shortest(self, node: Node) -> Node | None:
        """The node with its shortest links, or None if they cannot keep its trips within the cap."""
        problem = self.problem
        if not node.used:
            return node
        ends, bound = ({}, None) if problem.spec.is_point else place(problem, node.paths, self.cap, node.sides)
        if bound is None:  # with almost no room the program may fail, but the quickest ends always exist
            ends, time = place(problem, node.paths, None, node.sides)
            return None if (time or 0.0) > self.cap else node._replace(ends=ends)
        if bound == math.inf:
            return None
        node = node._replace(ends=ends, length=max(node.length, bound))
        return node if node.site_branches(problem) else self._in_time(node)

    def _in_time(self, node: Node) -> Node:
        """Rounding may leave a path a hair too slow. Then solve again, under a slightly lower cap."""
        problem, margin = self.problem, 0.0
        for _ in range(_RETRIES):
            ends = dict(enumerate(end for ride in node.rides(problem) or () for end in ride[:2])) or node.ends
            if (over := max(path.time(problem, ends) for path in node.paths) - self.allowed * (1 - 1e-14)) <= 0:
                break
            margin = 2 * (margin + over)
            ends, bound = place(problem, node.paths, self.cap - margin, node.sides)
            if bound is None or bound == math.inf:
                break
            node = node._replace(ends=ends)
        return node
