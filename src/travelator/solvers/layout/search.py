"""The layout solver, for every space and every objective.

It works in rounds, each several times as long as the last, so that an early stop still leaves a
plan and a bound. A round raises the bound (`bound.py`), anneals (`anneal.py`), and takes what it
finds off the grid (`polish.py`). If the candidates are few, the choice is then proven
(`proof.py`). The effort is counted in steps, not in seconds, so a seed always gives the same plan.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from travelator.solvers.layout.anneal import Annealer
from travelator.solvers.layout.best import Best, Bound, Judged
from travelator.solvers.layout.bound import Certificate, Climb
from travelator.solvers.layout.ground import Ground, Placed
from travelator.solvers.layout.measures import SLOWEST, Measure
from travelator.solvers.layout.polish import Polisher
from travelator.solvers.layout.proof import Proof
from travelator.solvers.layout.shortlist import is_short
from travelator.solvers.layout.stand_ins import MOST_TRIPS, stand_ins_for
from travelator.solvers.layout.tables import TableMaker, with_footpaths
from travelator.travel.trips import TripList


class Round(NamedTuple):
    """The effort of one round."""

    passes: int  # of the bound's climb
    sweeps: float  # of the annealing, for a million candidates
    work: float  # the most for one run of the annealing
    polishing_steps: int


ROUNDS = (Round(0, 60, 5e8, 4), Round(3, 300, 2e9, 10), Round(4, 2000, 1.1e10, 30))


class LayoutSearch:
    """Keeps `best` up to date, and may be stopped at any moment."""

    def __init__(self, ground: Ground, measure: Measure, trips: TripList, best: Best) -> None:
        problem = ground.problem
        self._problem = problem
        self._ground = ground
        self._measure = measure
        self._best = best

        least = best.anywhere.least_times(problem.rules.budget)
        self._settled = measure.settled(trips, least)
        self._trips = trips.only(measure.in_play(trips, best.anywhere.before, least, best.target))
        self._stand_ins, self._offsets = stand_ins_for(self._trips, problem.metric, measure)
        self._aim = best.target - self._settled  # the target, as the stand-ins see it

        self._table_maker = TableMaker(self._stand_ins, problem.existing)
        self._tables = self._table_maker.for_ground(ground)
        self._links = ground.candidates(self._tables.between)
        self._found: list[list[int]] = []
        self._passes = 0

    @property
    def has_candidates(self) -> bool:
        """Whether any link keeps to the limits and beats walking."""
        return self._links.size > 0

    @cached_property
    def _climb(self) -> Climb:
        tables = self._tables
        weights = self._measure.first_weights(
            self._stand_ins.weights, tables.before - self._offsets
        )
        if not (self._ground.links_are_walkable or self._ground.step):
            tables = with_footpaths(tables, self._links, self._ground.positions)
        count = self._problem.count
        return Climb(tables, self._links, self._measure, self._offsets, weights, count)

    @cached_property
    def _annealer(self) -> Annealer:
        return Annealer(self._ground, self._tables, self._links, self._measure)

    def run(self, rounds: Sequence[Round]) -> None:
        """Search until the best layout is proven, or the rounds are done."""
        best = self._best
        if not self.has_candidates:
            return
        proof = self._proof()
        if proof is not None and proof.tries_every_choice:
            rounds = rounds[:1]  # for a plan, in case the proof is stopped
        all_passes = sum(each.passes for each in rounds)
        for each in rounds:
            for _ in range(each.passes):
                self._raise_bound(all_passes)
            for found in self._anneal(each):
                self.polish(found, each.polishing_steps)
            best.raise_bound(best.bound_by(best.anywhere.least_value))
            best.report()
            if best.is_proven_by(best.bound) and each.passes:
                break
        if proof is not None:
            proof.run(self._found[-2:])
        self._merge_links(rounds[-1].polishing_steps)

    def _proof(self) -> Proof | None:
        if self._ground.step or not is_short(self._links, self._trips):
            return None
        candidates = self._ground.build(self._links, range(self._links.size))
        return Proof(
            self._problem, self._measure, self._trips, self._settled, candidates, self._best
        )

    def polish(self, judged: Judged, steps: int) -> None:
        """Move a layout's ends, where they are free to move."""
        if not self._ground.step:
            return
        trips = self._stand_ins
        times = self._best.travel_times(judged.layout)
        if self._measure.kind == SLOWEST:
            slowest_first = np.argsort(-self._trips.times(times), kind="stable")
            trips = self._trips.only(slowest_first[:MOST_TRIPS])
        if judged.value == math.inf:
            return
        unseen = judged.value - self._measure.value(trips, trips.times(times))
        polisher = Polisher(self._ground, self._measure, trips, self._best.target - unseen)
        layout = judged.layout
        try:
            for layout in polisher.polish(judged.layout, steps):  # noqa: B007
                self._best.report()
        finally:
            self._best.offer(layout)

    def final_bound(self) -> Bound:
        """The bound on the candidates and the best layout's own links together."""
        layout = self._best.judged.layout
        if not self.has_candidates:
            return Bound(self._best.judged.value) if not layout.links else Bound()
        if not (self._ground.step and layout.links):
            return self._best.bound.joined(self._bound_from(self._climb.best))
        ends, links = self._ground.as_candidates(layout)
        existing = self._problem.existing.with_metric(layout.metric)
        gains = self._climb.gains_of(
            self._table_maker.for_ends(self._tables, existing, ends), links
        )
        return self._bound_from(self._climb.best.with_links(gains, links.costs))

    def _budget(self) -> float:
        """That of the layouts which the bound must rule out."""
        if self._best.meets_target(self._best.judged):
            return self._best.judged.layout.cost
        return self._problem.rules.budget

    def _raise_bound(self, all_passes: int) -> None:
        start = self._passes / all_passes
        self._passes += 1
        self._climb.run_pass(self._budget(), start, self._passes / all_passes, self._best.report)
        self._best.raise_bound(self._bound_from(self._climb.best))

    def _bound_from(self, certificate: Certificate) -> Bound:
        def least_value(budget: float) -> float:
            return self._settled + certificate.least_value(budget, self._problem.count)

        return self._best.bound_by(least_value)

    def _anneal(self, effort: Round) -> list[Judged]:
        sweeps = effort.sweeps * min(1, (self._links.size / 1e6) ** 0.2)
        promising = self._climb.promising(self._budget())
        runs: list[list[int]] = []
        try:
            for runs in self._annealer.run(sweeps, effort.work, self._aim, promising):  # noqa: B007
                if self._found:  # the first round is short, and always ends
                    self._best.report()
        finally:
            found = [self._best.offer(self._ground.build(self._links, run)) for run in runs]
        self._found += runs
        self._correct_aim(found)
        return found

    def _correct_aim(self, found: Sequence[Judged]) -> None:
        """Hubs flatter a layout. If that made all the runs miss the target, aim lower."""
        if self._stand_ins is not self._trips and self._aim > 0:
            misses = [each.value - self._best.target for each in found]
            self._aim -= 1.2 * min(max(min(misses), 0), self._aim / 4)

    def _merge_links(self, steps: int) -> None:
        """Drop the shortest link, for as long as the others can make up for it."""
        while self._ground.step and len(self._best.judged.layout.links) > 1:
            before = self._best.judged
            metric, links = before.layout
            longest_first = sorted(links, key=lambda link: -link.cost(metric))
            self.polish(self._best.judge(Placed(metric, tuple(longest_first[:-1]))), steps)
            if self._best.judged is before:
                return
