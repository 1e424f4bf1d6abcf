"""The route search: the exact engine for the worst trip.

Which route each trip takes is the only thing that is not convex. So the search branches on
that, for a few trips only, and best first:

1. Take the open node with the lowest bound. It fixes the routes of some trips.
2. One cone program gives the best ends for those routes, which bounds every plan below the node.
3. Find the whole demand's worst trip under those ends. If it meets the bound, close the node.
4. Otherwise branch, with one child for each route that this trip could take.
5. Prune each child in which the trip rides, once its bound reaches the time that the trip took
   before. A plan that slow needs no new link for that trip, so it also belongs to the sibling in
   which the trip rides none, and nothing is lost.

So the open and the closed nodes together always cover every plan, and the lowest of their bounds
is a bound on them all. When the best plan meets it, `Shortening` goes on from the same nodes.
"""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count

from travelator.solvers.convex.best_ends import BestEnds, Limits, best_ends
from travelator.solvers.convex.route_cost import RouteCost
from travelator.solvers.ends import Sides, link_of
from travelator.solvers.problem import Problem
from travelator.solvers.result import BestSoFar, SearchResult
from travelator.solvers.worst.nodes import Node
from travelator.solvers.worst.shorten import Shortening
from travelator.travel.links import LocalLink
from travelator.travel.times import TravelTimes
from travelator.worst_trip.slow_trip import SlowTrip

_STEPS_BEFORE_DIVING = 1000
_SHARE_SPENT_DIVING = 0.2  # of the steps after those
_SLACKS_KEPT_BACK = 3.5  # for shortening, and to spare: see `Problem.slack`


class RouteSearch:
    """`start`, if there is one, is a plan to beat."""

    def __init__(self, problem: Problem, start: SearchResult | None = None) -> None:
        self._problem = problem
        self._best = BestSoFar.for_worst_trip(problem)
        if start is not None:
            self._best.adopt(start.links, start.value, start.worst)
            self._best.seen += start.seen
        self._allowed_gap = problem.value_tolerance - _SLACKS_KEPT_BACK * problem.slack
        self._open = _OpenNodes()
        self._closed: list[Node] = []
        self._lowest_closed_bound = math.inf
        self._steps = 0
        self._steps_diving = 0
        self._solved: dict[tuple[frozenset[RouteCost], tuple[Sides, ...]], BestEnds] = {}
        # The most promising plan that was only partly checked, in case the search is stopped.
        # Its worst trip takes at least this time.
        self._hopeful_links: tuple[LocalLink, ...] = ()
        self._hopeful_time = math.inf

    def solve(self) -> SearchResult:
        """The quickest plan, and of those that are as quick, the shortest."""
        monitor = self._problem.monitor
        best = self._best
        with monitor.stoppable():
            self._minimise_time()
        if monitor.stopped and self._hopeful_time < best.value:
            self._try(self._hopeful_links)
        best.prefer_no_link()
        if best.links and not monitor.stopped:
            self._minimise_length()
        if monitor.stopped and len(best.links) > 1:
            best.drop_idle_links()
        return best.result()

    def _minimise_time(self) -> None:
        self._open.extend([Node()])
        while self._has_work_left():
            node = self._open.take_lowest()
            if self._should_dive():
                self._dive(node)
            else:
                children = self._branch(node)
                self._open.extend(_prune(children))

    def _has_work_left(self) -> bool:
        """Bring the proven bound up to date, and say whether any open node is worth taking."""
        lowest = self._open.lowest_bound()
        self._best.bound = min(lowest, self._lowest_closed_bound, self._best.value)
        return self._could_improve(lowest)

    def _could_improve(self, bound: float) -> bool:
        value = self._best.value
        return bound < value * (1 - self._allowed_gap) and not self._problem.goal.is_beaten_by(
            value
        )

    def _branch(self, node: Node) -> list[Node]:
        """The nodes that take this one's place. There are none if it is closed."""
        problem = self._problem
        problem.monitor.report_value(self._best.value, self._best.bound)
        self._steps += 1

        # A node waits in the queue with a cheap bound, and gets its cone program only now.
        if node.stale_link is not None:
            return [self._with_best_ends(node)]
        halves = node.site_branches(problem)
        if halves:
            return halves
        links = node.links(problem)
        if links is None:
            return self._close(node)

        enough = node.bound / (1 - self._allowed_gap)
        slow = self._try(links, enough)
        if slow.time > enough and not node.has_route_for(slow):
            return list(node.route_branches(problem, slow))
        if not slow.is_worst:  # finish the check, since this plan may be the best
            self._try(links)
        return self._close(node)

    def _close(self, node: Node) -> list[Node]:
        self._closed.append(node)
        self._lowest_closed_bound = min(self._lowest_closed_bound, node.bound)
        return []

    def _with_best_ends(self, node: Node) -> Node:
        """Solve the node's program. Links that share no trip with the stale one stay put."""
        if node.stale_link is None:
            return node
        problem = self._problem
        tied = node.links_tied_to(node.stale_link)
        routes = [route for route in node.routes if route.links[0] in tied]
        areas = node.areas
        own_areas = tuple(area for end, area in enumerate(areas) if link_of(end) in tied)
        program = (frozenset(routes), own_areas)
        if program not in self._solved:
            self._solved[program] = best_ends(problem, routes, Limits(areas=areas))
        ends, bound = self._solved[program]

        if bound is None or bound <= node.bound * (1 + problem.tie):
            bound = node.bound  # rounding must not break a tie with the parent
        return node._replace(bound=bound, ends=node.ends | ends, stale_link=None)

    def _try(self, links: tuple[LocalLink, ...], enough: float = math.inf) -> SlowTrip:
        """The worst trip under some links, or one slower than `enough`. Keep them if best."""
        problem = self._problem
        best = self._best
        if not links and problem.existing.impossible and problem.count > 1:
            # Every trip is impossible, so any would do. The longest bounds all plans, and
            # several links often reach that bound.
            return problem.find_worst(TravelTimes(problem.metric))._replace(time=math.inf)
        if best.value == math.inf:
            enough = math.inf  # any true value is better than none

        slow = best.find_worst(links, enough)
        if slow.is_worst and slow.time < best.value:
            best.adopt(links, slow.time, slow)
        elif not slow.is_worst and slow.time < self._hopeful_time:
            self._hopeful_links = links
            self._hopeful_time = slow.time
        return slow

    def _should_dive(self) -> bool:
        steps_allowed = _SHARE_SPENT_DIVING * (self._steps - _STEPS_BEFORE_DIVING)
        return self._problem.count > 1 and self._steps_diving < steps_allowed

    def _dive(self, node: Node) -> None:
        """Follow the most promising child down. In a long search this finds good plans sooner."""
        while True:
            children = []
            for child in self._branch(node):
                self._problem.monitor.report_value(self._best.value, self._best.bound)
                children.append(self._with_best_ends(child))
            self._steps_diving += len(children)
            children = sorted(_prune(children), key=lambda child: child.bound)
            if not children or not self._could_improve(children[0].bound):
                self._open.extend(children)
                return
            node, *others = children
            self._open.extend(others)

    def _minimise_length(self) -> None:
        problem = self._problem
        is_proven = False
        with problem.monitor.stoppable():
            is_proven = Shortening(problem, self._best).search([*self._closed, *self._open])
        if not (is_proven or problem.goal_is_met_by(self._best.value)):
            self._best.warn_not_shortest()


def _prune(nodes: list[Node]) -> list[Node]:
    """Drop the nodes that have reached their ceiling. Their siblings stand for those plans."""
    return [node for node in nodes if node.bound < node.ceiling]


class _OpenNodes:
    """By lowest bound. Among equals, the fewest links come first, and then the newest node."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, int, Node]] = []
        self._serial = count()

    def __iter__(self) -> Iterator[Node]:
        return (node for *_, node in self._heap)

    def extend(self, nodes: Iterable[Node]) -> None:
        for node in nodes:
            heapq.heappush(self._heap, (node.bound, node.links_used, -next(self._serial), node))

    def lowest_bound(self) -> float:
        return self._heap[0][0] if self._heap else math.inf

    def take_lowest(self) -> Node:
        return heapq.heappop(self._heap)[-1]
