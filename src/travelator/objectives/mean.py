"""The weighted mean trip."""

from travelator.model.errors import InputError
from travelator.objectives.objective import Objective, Values
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import SearchResult
from travelator.solvers.several import one_by_one
from travelator.travel.comparison import Comparison
from travelator.travel.demand import MOST_LISTED, LocalDemand, RemoteDemand

_MOST_ROUNDS = 10  # of moving each of several links


class MeanTrip(Objective):
    """The sum of each trip's time by its weight, with weights that sum to 1."""

    name = "mean"
    subject = "mean trip"
    is_set_by_worst_trips = False

    def check(self, demand: LocalDemand, is_listable: bool) -> None:
        """Every trip counts, so each must be at hand."""
        if isinstance(demand, RemoteDemand):
            raise InputError(
                "Trips in parts are solved for the worst trip only. Sum them by pair for the mean."
            )
        if not is_listable:
            raise InputError(
                f"The mean is limited to {MOST_LISTED:,} trips, and on a graph to 50 million "
                f"pairs of a place and a node. Here are {demand.size:,} trips. Group the places "
                "into fewer, with weights."
            )

    def values(self, comparison: Comparison) -> Values:
        assert comparison.means is not None
        return Values(comparison.means.after, comparison.means.before)

    def search_plane(self, problem: Problem) -> SearchResult:
        """One link is proven best. Several are placed one by one, under a weak bound."""
        from travelator.solvers.mean.search import best_for_mean
        from travelator.solvers.mean.times import least_possible_mean

        if problem.count == 1:
            return best_for_mean(problem)
        found = one_by_one(problem, best_for_mean, _MOST_ROUNDS)
        bound = min(least_possible_mean(problem), found.value)
        return found._replace(bound=bound).with_warning(
            "For the mean, several links are placed by a heuristic: each is best given the "
            "others, but a better set may exist."
        )

    def search_candidates(self, problem: Problem, candidates: Candidates) -> SearchResult:
        from travelator.solvers.mean.candidates import MeanCandidateSearch

        return MeanCandidateSearch(problem, candidates).solve()
