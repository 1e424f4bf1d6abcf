"""One walkway on a line in O(n), with no sort: the paper's two candidates, scored right and then shortened."""

import math

import numpy as np

from ..model.types import Floats
from ..worst.demand import Pairs, Worst
from ..worst.routes import Ride
from .problem import Problem, Solution

_COMPILED = 500_000


def applies(problem: Problem) -> bool:
    spec, demand = problem.spec, problem.demand
    plain = not (spec.delay or spec.one_way or spec.mandatory or spec.max_length < math.inf)
    alone = problem.count == 1 and not problem.fixed.rides and problem.site is None and problem.target is None
    return problem.on_line and isinstance(demand, Pairs) and demand.among and plain and alone


def _neighbours(places: Floats, first: float, second: float) -> list[float]:
    """For each of two marks, the last place at or before it and the first place after it."""
    if len(places) > _COMPILED:
        from ..worst.scans import neighbours

        return list(neighbours(places, first, second).tolist())
    sides = [(places[places <= mark], places[places > mark]) for mark in (first, second)]
    return [float(x) for low, high in sides for x in (low.max(initial=-math.inf), high.min(initial=math.inf))]


def solve(problem: Problem) -> Solution:
    """With the places scaled to [0, 1], trips from [0, r] to [s, 1] ride a link from r/2 to (1 + s)/2."""
    assert isinstance(problem.demand, Pairs)
    places, before, pace = problem.demand.origins, problem.before, problem.spec.pace
    best, low, width = Solution.no_link(problem), before.start, before.time
    if width == 0:
        return best

    def around(for_r: float, for_s: float) -> list[float]:
        """The last place up to one mark, the first from another on, and their neighbours."""
        marks = low + for_r * width, math.nextafter(min(low + for_s * width, before.end), -math.inf)
        r, after_r, before_s, s = ((x - low) / width for x in _neighbours(places, *marks))
        return [r, after_r, max(before_s, 0.0), s]

    r1, after_r1, before_s2, s2 = around((1 - pace) / (2 - pace), 1 / (2 - pace))
    r2, after_r2, before_s1, s1 = around((1 - pace) * (1 + s2) / (3 - pace), (r1 * (1 - pace) + 1 + pace) / (3 - pace))
    # A candidate's time is that of the longest trip, or of the longest that does not ride on either side.
    time, r, s = min(
        (max(1 - (1 - pace) * (1 + s - r) / 2, before_s, 1 - after_r), r, s)
        for r, after_r, before_s, s in ((r1, after_r1, before_s1, s1), (r2, after_r2, before_s2, s2))
    )
    best.bound = min(time, 1.0) * width
    if time < 1 - problem.tolerance:
        # Shrunk about its middle until the longest trip takes `time`, the link leaves no rider slower than it.
        middle, half = (1 + r + s) / 4, min((1 - time) / (1 - pace), (1 + s - r) / 2) / 2
        rides = [Ride(low + (middle - half) * width, low + (middle + half) * width, problem.spec)]
        worst = Worst(float(problem.fixed.plus(rides).times(before.start, before.end)), *before[1:])
        best.adopt(rides, worst.time, worst)
        best.bound = min(best.bound, worst.time)
        if len(places) <= _COMPILED:  # name the other trips that set the time
            marks = np.array([after_r1, after_r2, before_s1, before_s2, r, s]).clip(0, 1) * width + low
            for row in {int(np.abs(places - mark).argmin()) for mark in marks}:
                best.seen.append(before._replace(j=row, end=places[row]))
                best.seen.append(before._replace(i=row, start=places[row]))
    return best
