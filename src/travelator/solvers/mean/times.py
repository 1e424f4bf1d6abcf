"""The weighted mean of the trips' times, for many choices of one new link at once."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from travelator.model.runs import in_runs, in_threads, runs_of
from travelator.model.types import Floats, Indices, Points
from travelator.solvers.mean.tangents import Tangents
from travelator.solvers.one_link import TIMED_AT_ONCE, OneLinkTimes
from travelator.solvers.problem import Problem
from travelator.travel.demand import FixedDemand

MakeTable: TypeAlias = Callable[[Callable[[Points], Floats]], Floats]

MOST_FOR_NUMPY = 200  # trips; the sums over more are compiled
_ROWS_IN_A_PART = 4096  # of the tables, so that the compiled sums stay in the cache
_MOST_IN_A_PART = 8


class MeanTimes(OneLinkTimes):
    """All the trips of a demand, written out."""

    def __init__(self, problem: Problem, demand: FixedDemand) -> None:
        super().__init__(problem, demand)
        self.mean_before = self.average(self.before)
        self._is_compiled = len(self) > MOST_FOR_NUMPY and not problem.may_ride_twice

    def average(self, times: Floats) -> float:
        """The weighted mean of one time for each trip."""
        return float(np.einsum("i,i", times, self.weights))

    def means(self, a: Floats, b: Floats, rides: Floats, spread: float = 0.0) -> Floats:
        """The mean trip for each choice of end a with each choice of end b.

        With the `spread` of some tangents, it may be understated a little.
        """
        if self._is_compiled:
            from travelator.solvers.mean.sums import weighted_sums

            trips = (self.a_rows, self.b_rows, self.before, self.weights)
            return weighted_sums(a, b, rides, trips, spread)
        runs = self.trip_times(a, b, rides)
        sums = [np.einsum("...k,k", times, self.weights[trips]) for trips, times in runs]
        means: Floats = np.sum(sums, axis=0)
        return means

    def means_under(self, tangents: Tangents) -> Floats:
        """The same in the plane."""
        return self.means_by_tables(tangents, self.table, self.row_count)

    def means_by_tables(self, tangents: Tangents, table: MakeTable, rows: int) -> Floats:
        """The same with other tables, which take so many `rows` to make."""

        def means_of(pairs: Indices | slice) -> Floats:
            tangents.stop_if_due()
            own = tangents.take(pairs)
            return self.means(table(own.to_a), table(own.to_b), own.rides, own.spread)

        if not self._is_compiled and rows == self.row_count:
            return self.in_parts(means_of, *tangents.rides.shape[:2])

        groups = tangents.groups(rows)
        means = np.empty_like(tangents.rides)
        means[np.concatenate(groups)] = np.concatenate(in_threads(means_of, groups))
        return means

    def in_parts(self, work: Callable[[slice], Floats], size: int, choices: int) -> Floats:
        """Do a batch in parts that fit the cache, on several cores where the sums are compiled."""
        if not self._is_compiled:
            step = max(TIMED_AT_ONCE // (choices**2 * self.work), 1)
            return np.concatenate([work(part) for part in runs_of(size, step)])

        step = min(max(_ROWS_IN_A_PART // self.row_count, 1), _MOST_IN_A_PART)
        return np.concatenate(in_runs(work, size, step))


def least_possible_mean(problem: Problem) -> float:
    """A bound for any number of links: no trip beats riding all the way at the top speed."""
    trips = MeanTimes(problem, problem.held_demand)
    devices = [problem.device, *(link.device for link in problem.existing.links)]
    pace = min(1.0 if device.is_elevator else device.pace for device in devices)
    riding = problem.device.delay + pace * problem.metric.walks(trips.starts, trips.ends)
    return trips.average(np.minimum(trips.before, riding))
