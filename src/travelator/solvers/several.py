"""A good plan for several links from a solver for one. It proves nothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from travelator.goals.goal import Goal
from travelator.goals.least_value import LEAST_VALUE
from travelator.solvers.problem import Problem
from travelator.solvers.result import SearchResult
from travelator.travel.demand import RemoteDemand
from travelator.travel.links import LocalLink

_GRACE = 1.0  # seconds that the first link may take beyond the time limit, for a useful answer
_TRIPS_ANNEALED = (20, 500_000)  # with fewer, the exact searches are done sooner
_LEAST_GAIN = 1e-4  # a share of the value; a round of moves that gains less is the last


def suits_annealing(problem: Problem) -> bool:
    """Whether the layout solver can give a first plan, and soon."""
    if isinstance(problem.demand, RemoteDemand) or problem.monitor.stopped:
        return False
    fewest, most = _TRIPS_ANNEALED
    return problem.existing.can_walk and fewest <= problem.demand.size <= most


def one_by_one(
    problem: Problem,
    place_one: Callable[[Problem], SearchResult],
    rounds: int,
    start: SearchResult | None = None,
) -> SearchResult:
    """Add links in turn, move each given the rest for up to `rounds`, and then shorten each."""
    search = _OneByOne(problem, place_one, start)
    with problem.monitor.stoppable():
        search.add_links()
        search.move_links(rounds)
        search.shorten_links()
    return search.best


class _OneByOne:
    def __init__(
        self,
        problem: Problem,
        place_one: Callable[[Problem], SearchResult],
        start: SearchResult | None,
    ) -> None:
        self._problem = problem
        self._place_one = place_one
        if start is None or not start.links:
            start = self._with_one_more((), LEAST_VALUE, _GRACE)
        self.best = start

    def add_links(self) -> None:
        while 0 < len(self.best.links) < self._problem.count:
            if not self._improve(kept=self.best.links):
                return

    def move_links(self, rounds: int) -> None:
        """The first link is placed afresh. It goes to the back, whether it moves or not."""
        if len(self.best.links) < 2:
            return
        for _ in range(rounds):
            value_at_start = self.best.value
            for _ in range(len(self.best.links)):
                first, *rest = self.best.links
                if not self._improve(kept=rest):
                    self.best = self.best._replace(links=(*rest, first))
            if self.best.value > value_at_start * (1 - _LEAST_GAIN):
                return

    def shorten_links(self) -> None:
        """Once the goal is met, make each link as short as the others allow."""
        problem = self._problem
        for _ in range(len(self.best.links)):
            if problem.monitor.stopped or not problem.goal_is_met_by(self.best.value):
                return
            found = self._with_one_more(self.best.links[1:], problem.goal)
            is_no_longer = problem.length_of(found.links) <= problem.length_of(self.best.links)
            if problem.goal_is_met_by(found.value) and is_no_longer:
                self.best = found

    def _improve(self, kept: Sequence[LocalLink]) -> bool:
        """Adopt these links and one more, if there is cause to go on and they are better."""
        problem = self._problem
        if problem.monitor.stopped or problem.goal_is_met_by(self.best.value):
            return False
        found = self._with_one_more(kept, LEAST_VALUE)
        if found.value >= self.best.value * (1 - problem.value_tolerance):
            return False
        self.best = found
        return True

    def _with_one_more(
        self, kept: Sequence[LocalLink], goal: Goal, grace: float = 0.0
    ) -> SearchResult:
        problem = self._problem
        existing = problem.existing.with_links(kept)
        worst_before = problem.find_worst(existing) if kept else problem.worst_before
        one_link = replace(
            problem, count=1, existing=existing, worst_before=worst_before, goal=goal
        )
        with problem.monitor.subproblem(grace):
            found = self._place_one(one_link)
        links = (*kept, *found.links)
        return SearchResult(
            links, found.value, worst=found.worst, promise="heuristic", seen=found.seen
        )
