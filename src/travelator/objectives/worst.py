"""The worst trip: the paper's objective, which it calls the diameter."""

import math

from travelator.objectives.objective import Objective, Values, no_link
from travelator.solvers.layout.measures import Slowest
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import SearchResult
from travelator.solvers.several import one_by_one, suits_annealing
from travelator.solvers.worst.line import is_plain_line, solve_on_line
from travelator.solvers.worst.search import RouteSearch
from travelator.travel.comparison import Comparison
from travelator.travel.demand import PairedDemand


class WorstTrip(Objective):
    """The time of the slowest trip. Weights play no part, except that 0 is no trip."""

    name = "worst"
    subject = "worst trip"
    is_set_by_worst_trips = True
    measure = Slowest()

    def values(self, comparison: Comparison) -> Values:
        return Values(comparison.worst_after, comparison.worst_before)

    def answer_without_search(self, problem: Problem) -> SearchResult | None:
        """Nothing is built if the goal is met already, or if one direction cannot help."""
        if _one_way_cannot_help(problem):
            return no_link(problem, bound=problem.worst_before.time).with_warning(
                "A one-way link cannot shorten the worst of all pairs, since the trip back takes "
                "as long as ever. Give the direction of travel with --to or --trips (tv.Between "
                "or tv.Trips)."
            )
        if problem.goal.is_beaten_by(problem.worst_before.time):
            return no_link(problem)
        return super().answer_without_search(problem)

    def search_plane(self, problem: Problem) -> SearchResult:
        """The route search. Several links start from a good plan."""
        if is_plain_line(problem):
            return solve_on_line(problem)
        if problem.count == 1:
            return RouteSearch(problem).solve()
        return RouteSearch(problem, self._start_for_several(problem)).solve()

    def search_candidates(self, problem: Problem, candidates: Candidates) -> SearchResult:
        from travelator.solvers.worst.candidates import WorstCandidateSearch

        return WorstCandidateSearch(problem, candidates).solve()

    def _start_for_several(self, problem: Problem) -> SearchResult:
        """The best of a greedy plan, an annealed one, and any that the problem brings."""
        is_hard = problem.count > 2  # two links are proven sooner than they are improved
        rounds = 1 if is_hard and not suits_annealing(problem) else 0
        starts = [one_by_one(problem, self._place_one, rounds)]
        if is_hard and suits_annealing(problem):
            from travelator.solvers.layout.first_plan import first_plan

            starts.append(first_plan(problem, self.measure))
        if problem.start is not None:
            links = problem.links_at(problem.start)
            worst = problem.find_worst(problem.existing.with_links(links))
            starts.append(SearchResult(links, worst.time, worst=worst))
        return min(starts, key=lambda start: start.value)

    def _place_one(self, problem: Problem) -> SearchResult:
        return RouteSearch(problem).solve()


def _one_way_cannot_help(problem: Problem) -> bool:
    """One link speeds at most one direction of a trip, and among all pairs both count."""
    all_pairs = isinstance(problem.demand, PairedDemand) and problem.demand.all_pairs
    same_both_ways = problem.existing.can_walk and problem.existing.symmetric
    one_one_way_link = problem.device.one_way and problem.count == 1
    is_possible = problem.worst_before.time < math.inf
    return one_one_way_link and all_pairs and same_both_ways and is_possible
