"""The exact engine for the worst trip: a best-first search over which route each trip takes.

A node gives routes to a few trips. Its cone program bounds every plan below it. The demand's worst trip under
the node's ends either meets that bound or is branched on. The nodes still open always cover every plan.

A trip must ride only in plans that beat its time today. So a node stands only for the plans below its `ceiling`,
and is dropped once its bound gets there: the sibling in which that trip walks stands for the rest.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from ..worst.demand import Worst
from ..worst.routes import Ride, Routes
from .cone import Ends, Path, Placement, Sides, place
from .limits import fit
from .paths import paths_of, quick_bound
from .problem import Problem, Solution, not_shortest

if TYPE_CHECKING:
    from .site import Region

_PATIENCE, _DIVING = 1000, 0.2  # steps, after which this share goes on dives, which find good plans sooner


class Node(NamedTuple):
    bound: float = 0.0  # on the time
    ceiling: float = math.inf  # the least time today of the trips that it makes ride
    paths: tuple[Path, ...] = ()
    trips: tuple[tuple[complex, complex], ...] = ()
    used: int = 0  # links
    regions: tuple["Region", ...] = ()  # one for each end, if there is a site
    ends: Ends = {}  # never changed in place  # noqa: RUF012
    stale: int | None = None  # a link whose ends must be placed afresh, since the node has changed
    length: float = 0.0  # a bound on the links' length, once the time is capped

    @property
    def sides(self) -> list[Sides]:
        return [region.sides for region in self.regions]


class RouteSearch:
    def __init__(self, problem: Problem, start: Solution | None = None) -> None:
        self.problem = problem
        self.best = Solution.no_link(problem)
        if start is not None:
            self.best.adopt(start.rides, start.value, start.worst)
            self.best.seen += start.seen
        # The tolerance pays for the gap of the search, for slack to shorten the links in, and for rounding.
        self._slack = 0.4 * min(problem.tolerance, 1e-6)
        self._gap = problem.tolerance - 1.75 * self._slack
        self._open: list[tuple[tuple[float, int, int], Node]] = [((0.0, 0, 0), Node())]
        self._placed: dict[tuple[frozenset[Path], tuple[Sides, ...]], Placement] = {}
        self._closed: list[Node] = []
        self._serial = count(1)
        self._hopeful: tuple[float, tuple[Ride, ...]] = math.inf, ()  # the best plan that was only glanced at

    def solve(self) -> Solution:
        problem, best, watch = self.problem, self.best, self.problem.watch
        with watch.stoppable():
            self._quicken()
        if watch.stopped and self._hopeful[0] < best.value:
            self._try(self._hopeful[1], math.inf)
        reached = problem.meets_target(best.value)
        if not reached and problem.before.time * (1 - problem.tolerance) <= best.bound:
            best.adopt((), problem.before.time, problem.before)
        if best.rides and not watch.stopped:
            proven = False
            with watch.stoppable():
                proven = self._shorten(reached)
            if not (proven or reached):
                best.warnings.append(not_shortest(watch))
        return best

    def _try(self, rides: tuple[Ride, ...], enough: float) -> Worst:
        """The worst trip under some links, which become the best plan if they are quicker."""
        found = self._worst(rides, enough if self.best.value < math.inf else math.inf)
        if found.time < self.best.value and found.exact:
            self.best.adopt(rides, found.time, found)
        elif found.time < self._hopeful[0] and not found.exact:
            self._hopeful = found.time, rides
        return found

    def _worst(self, rides: tuple[Ride, ...], enough: float) -> Worst:
        problem = self.problem
        if not rides and problem.fixed.impossible and problem.count > 1:
            # Every trip is impossible. The longest bounds all plans, and several links often reach that bound.
            return problem.finder(Routes(problem.fixed.ground))._replace(time=math.inf)
        if not rides:
            return problem.before
        self.best.seen.append(problem.finder(problem.fixed.plus(rides), enough))
        return self.best.seen[-1]

    def _rides(self, node: Node) -> tuple[Ride, ...] | None:
        rides = [fit(self.problem, node.ends[2 * link], node.ends[2 * link + 1]) for link in range(node.used)]
        return None if None in rides else tuple(ride for ride in rides if ride)

    def _site_branches(self, node: Node) -> list[Node]:
        """If an end stands off the site, the two halves of its region."""
        site, regions = self.problem.site, node.regions
        for k, region in enumerate(regions):
            if (
                site is not None
                and not region.convex
                and abs(site.nearest(node.ends[k]) - node.ends[k]) > 10 * site.hair
            ):
                return [
                    node._replace(regions=(*regions[:k], h, *regions[k + 1 :]), stale=k // 2) for h in region.halves
                ]
        return []

    def _route_branches(self, node: Node, trip: tuple[complex, complex], today: float) -> Iterator[Node]:
        site, ceiling = self.problem.site, min(node.ceiling, today)
        for path, used in paths_of(self.problem, *trip, node.used):
            if (bound := max(node.bound, quick_bound(self.problem, path, node.paths))) < ceiling:
                regions = node.regions + (() if site is None else (site.whole,) * (2 * (used - node.used)))
                grown = (*node.paths, path), (*node.trips, trip), used, regions
                yield Node(bound, ceiling, *grown, node.ends, path.links[0], node.length)

    # First the time.

    def _quicken(self) -> None:
        problem, best = self.problem, self.best
        target = -1.0 if problem.target is None else problem.target
        node, diving, steps, dived, stuck = None, False, 0, 0, math.inf
        while True:
            lowest = min(self._open[0][1].bound if self._open else math.inf, node.bound if node else math.inf)
            best.bound = min(lowest, stuck, best.value)
            if lowest >= best.value * (1 - self._gap) or best.value <= target:
                self._closed += [node] if node else []
                return
            problem.watch.tick(best.value, best.bound)
            if node is None:
                node, diving = heapq.heappop(self._open)[1], problem.count > 1 and dived < _DIVING * (steps - _PATIENCE)
            if (children := [self._quickest(node)] if node.stale is not None else self._expand(node)) is None:
                self._closed.append(node)
                stuck, children = min(stuck, node.bound), []
            if diving:  # a dive picks the best child, so it needs all their bounds
                children = sorted(map(self._quickest, children), key=lambda child: child.bound)
            steps, dived = steps + 1, dived + diving * len(children)
            children = [child for child in children if child.bound < child.ceiling]
            node = children.pop(0) if diving and children and children[0].bound < best.value * (1 - self._gap) else None
            for child in children:  # on a plateau, the fewest links first, and then the deepest node
                heapq.heappush(self._open, ((child.bound, child.used, -next(self._serial)), child))

    def _quickest(self, node: Node) -> Node:
        """The node with its quickest ends. Links that share no trip with the stale one stay where they are."""
        if node.stale is None:
            return node
        self.problem.watch.tick(self.best.value, self.best.bound)
        links = {node.stale}
        for _ in range(node.used - 1):
            links.update(*(path.links for path in node.paths if not links.isdisjoint(path.links)))
        paths = [path for path in node.paths if path.links[0] in links]
        key = frozenset(paths), tuple(sides for end, sides in enumerate(node.sides) if end // 2 in links)
        if key not in self._placed:
            self._placed[key] = place(self.problem, paths, None, node.sides)
        ends, bound = self._placed[key]
        tie = (bound or 0.0) <= node.bound * (1 + self._slack / 20)
        return node._replace(bound=node.bound if tie else bound or 0.0, ends=node.ends | ends, stale=None)

    def _expand(self, node: Node) -> list[Node] | None:
        """The node's children, or None if it has nothing left to branch on."""
        if halves := self._site_branches(node):
            return halves
        if (rides := self._rides(node)) is None:
            return None
        enough = node.bound / (1 - self._gap)
        found = self._try(rides, enough)
        trip = complex(found.start), complex(found.end)
        if found.time <= enough or trip in node.trips:
            if not found.exact:
                self._try(rides, math.inf)
            return None
        # Either the trip rides no new link, and takes what it takes today, or it has one of these routes.
        today = float(self.problem.fixed.times(*trip))
        return [node._replace(bound=max(node.bound, today)), *self._route_branches(node, trip, today)]

    # Then the number of links and their length, from the nodes that can reach the time.

    def _shorten(self, to_target: bool) -> bool:
        """Say whether the plan is proven to have the fewest and shortest links, or the least total length."""
        problem, best = self.problem, self.best
        cap, allowed = best.value * (1 + self._slack), best.value * (1 + 1.5 * self._slack)
        if to_target and problem.target is not None:
            cap = allowed = max(problem.target, best.value, best.bound * (1 + self._slack))
        elif problem.spec.is_point and len(best.rides) == 1:
            return True
        by_count = not to_target or problem.spec.is_point

        def rank(used: int, length: float) -> tuple[int, float]:
            return (used, length) if by_count else (0, length * (1 + self._slack * used / 20))

        def promising(node: Node) -> bool:
            length = problem.length(best.rides)
            ceiling = length - problem.length_slack(length, cap) / 2
            return rank(node.used, node.length) < rank(len(best.rides), ceiling)

        heap: list[tuple[tuple[int, float], int, Node]] = []
        stuck: list[Node] = []
        nodes: list[Node] | Iterator[Node] = self._closed + [node for _, node in self._open]
        while True:
            for node in nodes:
                if node.bound <= cap < node.ceiling and promising(node):
                    length = problem.length(best.rides)
                    problem.watch.tick(length, best.length_bound, "length")
                    if solved := self._shortest(node, cap, allowed):
                        heapq.heappush(heap, (rank(solved.used, solved.length), next(self._serial), solved))
            length, lowest = problem.length(best.rides), [node.length for node in (*stuck, *(e[2] for e in heap[:1]))]
            floor = min([length - problem.length_slack(length, cap) / 2, *lowest])
            best.length_bound = max(floor, 0.0) * (1 - self._slack * problem.count / 20)
            if not heap or not promising(node := heapq.heappop(heap)[2]):
                # With so little room in time, the length is ill-conditioned, and cannot be had to the tolerance.
                return not any(promising(node._replace(length=node.length + 1e-4 * cap)) for node in stuck)
            if nodes := self._site_branches(node):
                continue
            if (rides := self._rides(node)) is not None:
                found = self._worst(rides, allowed)
                trip = complex(found.start), complex(found.end)
                if found.time > allowed and trip not in node.trips:
                    nodes = self._route_branches(node, trip, float(problem.fixed.times(*trip)))
                    continue
                shorter = rank(len(rides), problem.length(rides)) < rank(len(best.rides), problem.length(best.rides))
                if found.time <= allowed and shorter:
                    best.adopt(rides, found.time, found)
            stuck.append(node)

    def _shortest(self, node: Node, cap: float, allowed: float) -> Node | None:
        """The node with its shortest links, or None if they cannot keep its trips within the cap."""
        problem = self.problem
        if not node.used:
            return node
        ends, bound = ({}, None) if problem.spec.is_point else place(problem, node.paths, cap, node.sides)
        if bound is None:  # with almost no room the program may fail, but the quickest ends always exist
            ends, time = place(problem, node.paths, None, node.sides)
            return None if (time or 0.0) > cap else node._replace(ends=ends)
        if bound == math.inf:
            return None
        node, margin = node._replace(ends=ends, length=max(node.length, bound)), 0.0
        for _ in range(3 if not self._site_branches(node) else 0):  # rounding may leave a path a hair too slow
            ends = dict(enumerate(end for ride in self._rides(node) or () for end in ride[:2])) or ends
            if (over := max(path.time(problem, ends) for path in node.paths) - allowed * (1 - 1e-14)) <= 0:
                break
            margin = 2 * (margin + over)
            ends, bound = place(problem, node.paths, cap - margin, node.sides)
            if bound is None or bound == math.inf:
                break
            node = node._replace(ends=ends)
        return node
