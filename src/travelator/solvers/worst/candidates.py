"""The best link between candidates for the worst trip.

Only a few slow trips are kept. The link that is best for them is tried on the whole demand, and
its worst trip joins them, until there is no slower one.
"""

import numpy as np

from travelator.model.types import Floats, Indices
from travelator.solvers.candidates.search import ROUNDING, CandidateSearch
from travelator.solvers.one_link import OneLinkTimes
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import BestSoFar
from travelator.travel.demand import ListedDemand


class WorstCandidateSearch(CandidateSearch[OneLinkTimes]):
    """Many links tie for the worst trip, so the shortest of them is always looked for."""

    breaks_ties_by_length = True
    sees_every_trip = False

    def __init__(self, problem: Problem, candidates: Candidates) -> None:
        super().__init__(problem, candidates, BestSoFar.for_worst_trip(problem))

    def improve(self, cap: float | None) -> None:
        """Find the quickest link or, under a cap on the time, the shortest."""
        best = self.best
        while True:
            starts = np.array([trip.start for trip in best.seen])
            ends = np.array([trip.end for trip in best.seen])
            few_trips = OneLinkTimes(self.problem, ListedDemand(starts, ends))
            better = list(self.ever_better_links(few_trips, cap))
            if not better:
                return
            link, value_for_few = better[-1]

            enough = value_for_few * (1 + ROUNDING / 4) if cap is None else cap * (1 + ROUNDING)
            slow = best.find_worst([link], enough)
            is_better = slow.time < best.value if cap is None else slow.time <= enough
            if slow.is_worst and is_better:
                best.adopt([link], slow.time, slow)
            if slow.time <= enough:
                return
            if cap is None:
                best.bound = value_for_few

    def values(
        self, trips: OneLinkTimes, table: Floats, a: Indices, b: Indices, rides: Floats
    ) -> Floats:
        runs = trips.trip_times(table[a], table[b], rides)
        worst: Floats = np.max([times.max(axis=-1) for _, times in runs], axis=0)
        return worst
