"""The weighted mean trip."""

from travelator.model.errors import InputError
from travelator.objectives.objective import Objective, Values, check_listable
from travelator.solvers.layout.measures import Mean
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import SearchResult
from travelator.solvers.several import one_by_one, suits_annealing
from travelator.travel.comparison import Comparison
from travelator.travel.demand import MOST_TILED, LocalDemand, PairedDemand

_MOST_ROUNDS = 10  # of moving each of several links


class MeanTrip(Objective):
    """The sum of each trip's time by its weight, with weights that sum to 1."""

    name = "mean"
    subject = "mean trip"
    is_set_by_worst_trips = False
    measure = Mean()
    sums_tiles = True

    def check(self, demand: LocalDemand, is_listable: bool, has_deadlines: bool) -> None:
        """Every trip counts, so each must be at hand."""
        super().check(demand, is_listable, has_deadlines)
        if isinstance(demand, PairedDemand) and not is_listable:
            raise InputError(
                f"The mean is limited to {MOST_TILED:,} pairs of places. Here are "
                f"{demand.size:,}. Group the places into fewer, with weights."
            )
        check_listable(demand, is_listable, "the mean")

    def values(self, comparison: Comparison) -> Values:
        assert comparison.means is not None
        return Values(comparison.means.after, comparison.means.before)

    def search_plane(self, problem: Problem) -> SearchResult:
        """One link is proven best. Several are placed one by one, under a weak bound."""
        from travelator.solvers.mean.search import best_for_mean
        from travelator.solvers.mean.times import least_possible_mean

        if problem.count == 1:
            return best_for_mean(problem)
        start = None
        if suits_annealing(problem) or (problem.start is not None and problem.existing.can_walk):
            from travelator.solvers.layout.first_plan import first_plan

            start = first_plan(problem, self.measure)
        found = one_by_one(problem, best_for_mean, _MOST_ROUNDS, start)
        bound = min(least_possible_mean(problem), found.value)
        return found._replace(bound=bound).with_warning(
            "For the mean, several links are placed by a heuristic: each is best given the "
            "others, but a better set may exist."
        )

    def search_candidates(self, problem: Problem, candidates: Candidates) -> SearchResult:
        from travelator.solvers.mean.candidates import MeanCandidateSearch

        return MeanCandidateSearch(problem, candidates).solve()
