"""The best link between candidates for the mean trip."""

from travelator.model.types import Floats, Indices
from travelator.solvers.candidates.boxes import CHILDREN
from travelator.solvers.candidates.search import CandidateSearch
from travelator.solvers.mean.times import MeanTimes
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import BestSoFar


class MeanCandidateSearch(CandidateSearch[MeanTimes]):
    """Every trip counts, so one walk over the boxes with all of them settles it."""

    breaks_ties_by_length = False
    sees_every_trip = True

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        self._trips = MeanTimes(problem)
        best = BestSoFar(problem, self._trips.mean_before, seen=[problem.worst_before])
        super().__init__(problem, candidates, best)

    def improve(self, cap: float | None) -> None:
        for link, mean in self.ever_better_links(self._trips, cap):
            self.best.adopt([link], mean)

    def values(
        self, trips: MeanTimes, table: Floats, a: Indices, b: Indices, rides: Floats
    ) -> Floats:
        def means_of(part: slice) -> Floats:
            return trips.means(table[a[part]], table[b[part]], rides[part])

        return trips.in_parts(means_of, len(a), CHILDREN)
