"""One walkway on a line in O(n), with no sort: the paper's two candidates, scored and shortened.

Scale the places to [0, 1]. Some best link is ridden by just the trips from [0, r] to [s, 1], for
two places r and s, and runs from r / 2 to (1 + s) / 2. One candidate settles r first, and the
other s.
"""

import math
from typing import NamedTuple

import numpy as np

from travelator.model.types import Floats
from travelator.solvers.problem import Problem
from travelator.solvers.result import BestSoFar, SearchResult
from travelator.travel.demand import PairedDemand
from travelator.travel.links import LocalLink

MOST_FOR_NUMPY = 500_000


class _Riders(NamedTuple):
    """The last origin and the first destination that ride, and the places next to them."""

    r: float
    after_r: float
    before_s: float
    s: float

    def time(self, pace: float) -> float:
        """The longest trip, or the longest that does not ride on either side."""
        end_to_end = 1 - (1 - pace) * (1 + self.s - self.r) / 2
        return max(end_to_end, self.before_s, 1 - self.after_r)


def is_plain_line(problem: Problem) -> bool:
    """Whether this is the paper's first problem: all pairs on a line, and one free walkway."""
    device = problem.device
    demand = problem.demand
    all_pairs = isinstance(demand, PairedDemand) and demand.all_pairs
    has_options = device.delay or device.one_way or device.mandatory
    has_limits = device.max_length < math.inf or problem.site or problem.goal.bounds_cost
    is_alone = problem.count == 1 and not problem.existing.links
    return problem.on_line and all_pairs and is_alone and not (has_options or has_limits)


def solve_on_line(problem: Problem) -> SearchResult:
    """The best walkway, where `is_plain_line` holds and the places are not all at one point."""
    best = BestSoFar.for_worst_trip(problem)
    pace = problem.device.pace
    end_to_end = problem.worst_before
    low = end_to_end.start.real
    width = end_to_end.time

    candidates = _two_candidates(problem)
    time, r, s = min((riders.time(pace), riders.r, riders.s) for riders in candidates)
    best.bound = min(time, 1.0) * width
    if time >= 1 - problem.tolerance:
        return best.result()

    # Shrunk about its middle until the longest trip takes `time`, it leaves no rider slower.
    middle = (1 + r + s) / 4
    half = min((1 - time) / (1 - pace), (1 + s - r) / 2) / 2
    link = LocalLink(low + (middle - half) * width, low + (middle + half) * width, problem.device)
    worst_time = problem.existing.with_links([link]).of_trip(end_to_end.start, end_to_end.end)
    best.adopt([link], worst_time, end_to_end._replace(time=worst_time))
    best.bound = min(best.bound, worst_time)

    places = problem.held_demand.origins
    if len(places) <= MOST_FOR_NUMPY:  # name the other trips that may set the time
        first, second = candidates
        marks = np.clip(
            [first.after_r, second.after_r, first.before_s, second.before_s, r, s], 0, 1
        )
        for row in {int(np.abs(places - mark).argmin()) for mark in marks * width + low}:
            best.seen.append(end_to_end._replace(destination=row, end=places[row]))
            best.seen.append(end_to_end._replace(origin=row, start=places[row]))
    return best.result()


def _two_candidates(problem: Problem) -> tuple[_Riders, _Riders]:
    """Each pass over the places settles r for one candidate, and s for the other."""
    pace = problem.device.pace
    first_pass = _riders_at(problem, (1 - pace) / (2 - pace), 1 / (2 - pace))
    r_given_s = (1 - pace) * (1 + first_pass.s) / (3 - pace)
    s_given_r = (first_pass.r * (1 - pace) + 1 + pace) / (3 - pace)
    second_pass = _riders_at(problem, r_given_s, s_given_r)
    r_first = _Riders(first_pass.r, first_pass.after_r, second_pass.before_s, second_pass.s)
    s_first = _Riders(second_pass.r, second_pass.after_r, first_pass.before_s, first_pass.s)
    return r_first, s_first


def _riders_at(problem: Problem, most_r: float, least_s: float) -> _Riders:
    """The last place up to one mark, and the first from another on."""
    low = problem.worst_before.start.real
    high = problem.worst_before.end.real
    width = problem.worst_before.time
    just_before_s = math.nextafter(min(low + least_s * width, high), -math.inf)
    found = _neighbours(problem.held_demand.origins, low + most_r * width, just_before_s)
    r, after_r, before_s, s = ((place - low) / width for place in found)
    return _Riders(r, after_r, max(before_s, 0.0), s)


def _neighbours(places: Floats, first: float, second: float) -> list[float]:
    """For each of two marks, the last place at or before it and the first place after it."""
    if len(places) > MOST_FOR_NUMPY:
        from travelator.solvers.worst.neighbours import neighbours

        return neighbours(places, first, second)
    found = []
    for mark in (first, second):
        found.append(float(places[places <= mark].max(initial=-math.inf)))
        found.append(float(places[places > mark].min(initial=math.inf)))
    return found
