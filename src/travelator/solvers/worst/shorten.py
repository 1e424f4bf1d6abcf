"""The second half of the route search: with the time capped, the fewest and shortest links.

It is the same loop over the same kind of nodes, ranked by length instead of time.
"""

import heapq
import math
from collections.abc import Iterable
from itertools import count

from travelator.solvers.convex.best_ends import Limits, best_ends
from travelator.solvers.problem import Problem
from travelator.solvers.result import BestSoFar
from travelator.solvers.worst.nodes import Node

# A share of the time. With so little room in time a length is ill-conditioned, and it is proven
# only this closely.
LENGTH_PRECISION = 1e-4

# How far above the best time the programs are capped, and a plan may be. See `Problem.slack`.
_CAP_IN_SLACKS = 2
_ALLOWED_IN_SLACKS = 3

_MOST_RETRIES = 3
_TIME_ROUNDING = 1e-14


class Shortening:
    """Improves `best` in place.

    Cone programs keep their trips within a cap. A plan may take a little more, which leaves room
    for rounding.
    """

    def __init__(self, problem: Problem, best: BestSoFar) -> None:
        self._problem = problem
        self._best = best
        goal_is_met = problem.goal_is_met_by(best.value)
        if goal_is_met:
            self._cap = max(best.allowance(), best.bound * (1 + _CAP_IN_SLACKS * problem.slack))
            self._allowed = self._cap
        else:
            self._cap = best.value * (1 + _CAP_IN_SLACKS * problem.slack)
            self._allowed = best.value * (1 + _ALLOWED_IN_SLACKS * problem.slack)
        self._fewest_first = problem.device.is_elevator or not (goal_is_met or problem.minds_cost)
        self._toll = problem.tie  # on the length, for each link, so that a tie goes to fewer
        self._open: list[tuple[tuple[int, float], int, Node]] = []
        self._closed: list[Node] = []
        self._serial = count()

    def search(self, nodes: Iterable[Node]) -> bool:
        """Start from nodes that cover every plan. Say whether the result is proven."""
        problem = self._problem
        one_elevator = problem.device.is_elevator and len(self._best.links) == 1
        if one_elevator and problem.worst_before.time > self._cap:
            return True

        self._add(nodes)
        while self._open:
            *_, node = heapq.heappop(self._open)
            if not self._could_improve(node):
                break
            self._add(self._branch(node))
        margin = LENGTH_PRECISION * self._cap
        return not any(self._could_improve(node, margin) for node in self._closed)

    def _add(self, nodes: Iterable[Node]) -> None:
        """Open the nodes that could improve, each with its shortest ends, and update the bound."""
        best = self._best
        for node in nodes:
            if not (node.bound <= self._cap < node.ceiling and self._could_improve(node)):
                continue
            self._problem.monitor.report_length(best.length, best.cost_bound)
            solved = self._with_shortest_ends(node)
            if solved is not None:
                rank = self._rank(solved.links_used, solved.length_bound)
                heapq.heappush(self._open, (rank, next(self._serial), solved))

        unproven = self._closed + [node for *_, node in self._open[:1]]
        lowest = min([self._length_to_beat(), *(node.length_bound for node in unproven)])
        best.cost_bound = max(lowest, 0.0) * (1 - self._toll * self._problem.count)

    def _branch(self, node: Node) -> Iterable[Node]:
        """The nodes that take this one's place. There are none if it is closed."""
        problem = self._problem
        best = self._best
        halves = node.site_branches(problem)
        if halves:
            return halves
        links = node.links(problem)
        if links is not None:
            slow = best.find_worst(links, self._allowed)
            if slow.time <= self._allowed:
                rank = self._rank(len(links), problem.length_of(links))
                if rank < self._rank(len(best.links), best.length):
                    best.adopt(links, slow.time, slow)
            elif not node.has_route_for(slow):
                return node.route_branches(problem, slow)
        self._closed.append(node)
        return ()

    def _rank(self, link_count: int, length: float) -> tuple[int, float]:
        if self._fewest_first:
            return link_count, length
        return 0, length * (1 + self._toll * link_count)

    def _length_to_beat(self) -> float:
        length = self._best.length
        return length - self._problem.length_tolerance(length, self._cap) / 2

    def _could_improve(self, node: Node, margin: float = 0.0) -> bool:
        rank = self._rank(node.links_used, node.length_bound + margin)
        return rank < self._rank(len(self._best.links), self._length_to_beat())

    def _with_shortest_ends(self, node: Node) -> Node | None:
        """The node with its shortest links, or None if none can keep its trips within the cap."""
        problem = self._problem
        if not node.links_used:
            return node
        if problem.device.is_elevator:
            return self._with_quickest_ends(node)
        ends, bound = best_ends(problem, node.routes, Limits(self._cap, node.areas))
        if bound is None:  # with almost no room the program may fail
            return self._with_quickest_ends(node)
        if bound == math.inf:
            return None
        node = node._replace(ends=ends, length_bound=max(node.length_bound, bound))
        if node.site_branches(problem):
            return node
        return self._within_time(node)

    def _with_quickest_ends(self, node: Node) -> Node | None:
        ends, time = best_ends(self._problem, node.routes, Limits(areas=node.areas))
        if time is not None and time > self._cap:
            return None
        return node._replace(ends=ends)

    def _within_time(self, node: Node) -> Node:
        """Rounding may leave a route a hair too slow. Then solve again, under a lower cap."""
        margin = 0.0
        for _ in range(_MOST_RETRIES):
            excess = self._slowest_time(node) - self._allowed * (1 - _TIME_ROUNDING)
            if excess <= 0:
                break
            margin = 2 * (margin + excess)
            limits = Limits(self._cap - margin, node.areas)
            ends, bound = best_ends(self._problem, node.routes, limits)
            if bound is None or bound == math.inf:
                break
            node = node._replace(ends=ends)
        return node

    def _slowest_time(self, node: Node) -> float:
        """Of the node's routes, once its links are brought within the limits."""
        ends = node.ends
        links = node.links(self._problem)
        if links is not None:
            ends = dict(enumerate(end for link in links for end in (link.a, link.b)))
        return max(route.time(self._problem, ends) for route in node.routes)
