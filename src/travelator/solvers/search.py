"""The exact engine for the worst trip: a best-first search over which route each trip takes.

A node's cone program bounds every plan below it. The demand's worst trip under the node's ends either meets that
bound or is branched on. The nodes that are open or closed, but not branched, always cover every plan.
"""

import heapq
import math
from itertools import count

from ..worst.demand import Worst
from ..worst.routes import Ride, Routes
from .cone import Path, Placement, Sides, place
from .nodes import Node
from .problem import Problem, Solution, not_shortest
from .shorten import Shortening

_PATIENCE, _DIVING = 1000, 0.2  # steps, after which this share goes on dives, which find good plans sooner


class RouteSearch:
    def __init__(self, problem: Problem, start: Solution | None = None) -> None:
        self.problem = problem
        self.best = Solution.no_link(problem)
        if start is not None:
            self.best.adopt(start.rides, start.value, start.worst)
            self.best.seen += start.seen
        self._gap = problem.time_tolerance - 3.5 * problem.slack  # shortening spends up to 3 of those
        self._open: list[tuple[tuple[float, int, int], Node]] = [((0.0, 0, 0), Node())]
        self._closed: list[Node] = []
        self._placed: dict[tuple[frozenset[Path], tuple[Sides, ...]], Placement] = {}
        self._hopeful: tuple[float, tuple[Ride, ...]] = math.inf, ()  # the best plan that was only glanced at

    def solve(self) -> Solution:
        problem, best, watch = self.problem, self.best, self.problem.watch
        with watch.stoppable():
            self._quicken()
        if watch.stopped and self._hopeful[0] < best.value:
            self._try(self._hopeful[1], math.inf)
        best.prefer_no_link(problem, problem.before.time)
        if best.rides and not watch.stopped:
            proven = False
            with watch.stoppable():
                proven = Shortening(problem, best).search(self._closed + [node for _, node in self._open])
            if not (proven or problem.meets_target(best.value)):
                best.warnings.append(not_shortest(watch))
        return best

    def _quicken(self) -> None:
        problem, best, serial = self.problem, self.best, count(1)
        node, diving, steps, dived, stuck = None, False, 0, 0, math.inf
        while True:
            lowest = min(self._open[0][1].bound if self._open else math.inf, node.bound if node else math.inf)
            best.bound = min(lowest, stuck, best.value)
            if lowest >= best.value * (1 - self._gap) or problem.beats_target(best.value):
                self._closed += [node] if node else []
                return
            problem.watch.tick(best.value, best.bound)
            if node is None:
                node, diving = heapq.heappop(self._open)[1], problem.count > 1 and dived < _DIVING * (steps - _PATIENCE)
            if (children := self._expand(node)) is None:
                self._closed.append(node)
                stuck, children = min(stuck, node.bound), []
            if diving:  # a dive picks the best child, so it needs all their bounds
                children = sorted(map(self._quickest, children), key=lambda child: child.bound)
            steps, dived = steps + 1, dived + diving * len(children)
            children = [child for child in children if child.bound < child.ceiling]
            node = children.pop(0) if diving and children and children[0].bound < best.value * (1 - self._gap) else None
            for child in children:  # on a plateau, the fewest links first, and then the deepest node
                heapq.heappush(self._open, ((child.bound, child.used, -next(serial)), child))

    def _expand(self, node: Node) -> list[Node] | None:
        """What takes the node's place, or None if it has nothing left to branch on."""
        if node.stale is not None:
            return [self._quickest(node)]
        if halves := node.site_branches(self.problem):
            return halves
        if (rides := node.rides(self.problem)) is None:
            return None
        found = self._try(rides, enough := node.bound / (1 - self._gap))
        if found.time > enough and not node.routes(found):
            return list(node.route_branches(self.problem, found))
        if not found.exact:
            self._try(rides, math.inf)
        return None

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
        if bound is None or bound <= node.bound * (1 + self.problem.slack / 10):  # rounding must not break a tie
            bound = node.bound
        return node._replace(bound=bound, ends=node.ends | ends, stale=None)

    def _try(self, rides: tuple[Ride, ...], enough: float) -> Worst:
        """The worst trip under some links, which become the best plan if they are quicker."""
        problem, best = self.problem, self.best
        if not rides and problem.fixed.impossible and problem.count > 1:
            # Every trip is impossible. The longest bounds all plans, and several links often reach that bound.
            return problem.finder(Routes(problem.fixed.ground))._replace(time=math.inf)
        found = best.judge(problem, rides, enough if best.value < math.inf else math.inf)
        if found.time < best.value and found.exact:
            best.adopt(rides, found.time, found)
        elif found.time < self._hopeful[0] and not found.exact:
            self._hopeful = found.time, rides
        return found
