"""Try every choice of a few candidates, depth first. Importing this module imports Numba."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from travelator.compiled import kernel
from travelator.model.runs import in_threads, thread_count
from travelator.model.types import Floats, Indices, Mask
from travelator.solvers.layout.ground import ROUNDING
from travelator.solvers.layout.measures import MEAN, SLOWEST, Measure
from travelator.solvers.layout.shortlist import Shortlist
from travelator.solvers.problem import Problem
from travelator.travel.trips import TripList

_DEEPEST = 24  # links in a choice; any more would make too many choices
_BUDGET_STEPS = 500  # in which the choices are counted
_TIE = 1e-10
_NEAR_TIE = 1e-6  # wider than any that the final order of layouts knows


class _Question(NamedTuple):
    measure: int
    weights: Floats
    deadlines: Floats
    budget: float
    most_links: int
    target: float
    is_origin: Mask  # of each point
    destinations: Indices  # each once


def work_to_try_all(problem: Problem, shortlist: Shortlist) -> float:
    """In table look-ups, or a little more."""
    step = problem.rules.budget * (1 + ROUNDING) / _BUDGET_STEPS
    sizes = np.zeros(len(shortlist.costs), dtype=np.intp)
    if 0 < step < math.inf:
        sizes = np.minimum(shortlist.costs / step, _BUDGET_STEPS).astype(np.intp)
    depth = min(problem.count, _DEEPEST + 1)
    choices = np.zeros((depth + 1, _BUDGET_STEPS + 1))  # by their links, and the steps spent
    choices[0, 0] = 1
    for size in sizes.tolist():
        choices[1:, size:] += choices[:-1, : _BUDGET_STEPS + 1 - size].copy()
    if choices[_DEEPEST + 1 :].any():
        return math.inf

    with_room = choices[:-1, : _BUDGET_STEPS + 1 - sizes.min()].sum(axis=1)
    places = len(np.unique(shortlist.origins)) + len(np.unique(shortlist.destinations))
    last_table = min(shortlist.before.size, 2 * places * len(shortlist.before))
    if shortlist.stops.shape[1] > 2:
        last_table = shortlist.before.size
    in_tables = with_room[:-1].sum() * shortlist.before.size + with_room[-1] * last_table
    pairs_of_stops = math.comb(shortlist.stops.shape[1], 2)
    return float(pairs_of_stops * (choices.sum() * len(shortlist.origins) + in_tables / 2))


def best_choices(
    problem: Problem, measure: Measure, trips: TripList, shortlist: Shortlist, target: float
) -> Iterator[list[int]]:
    """For each candidate, the best choice that begins with it. Empty if an earlier one beats it."""
    question = _Question(
        measure.kind,
        np.array(trips.weights),
        -trips.overrun(np.zeros(trips.size)),
        budget=problem.rules.budget * (1 + ROUNDING),
        most_links=min(problem.count, _DEEPEST, len(shortlist.costs)),
        target=max(target, -1.0),
        is_origin=np.isin(np.arange(len(shortlist.before)), shortlist.origins),
        destinations=np.unique(shortlist.destinations),
    )
    firsts = np.flatnonzero(~shortlist.too_near.diagonal()).tolist()
    shape = (question.most_links - 1, *shortlist.before.shape)
    tables = [np.empty(shape) for _ in range(thread_count())]

    def best_from(task: tuple[int, Floats]) -> tuple[Indices, float]:
        return _best_from(shortlist, question, *task)

    least = math.inf
    for row in range(0, len(firsts), thread_count()):
        batch = list(zip(firsts[row : row + thread_count()], tables, strict=False))
        for chosen, value in in_threads(best_from, batch):
            least = min(least, value)
            yield chosen.tolist() if value <= least * (1 + _NEAR_TIE) < math.inf else []


@kernel()
def _among_stops(times: Floats, stops: Indices, rides: Floats) -> Floats:
    """A route may leave a slow elevator for a quicker way, and board it again further on."""
    among = rides.copy()
    for on in range(len(stops)):
        for off in range(len(stops)):
            among[on, off] = min(among[on, off], times[stops[on], stops[off]])
    for middle in range(len(stops)):
        for on in range(len(stops)):
            for off in range(len(stops)):
                among[on, off] = min(among[on, off], among[on, middle] + among[middle, off])
    return among


@kernel(reorder_sums=True)
def _value_with(shortlist: Shortlist, question: _Question, times: Floats, link: int) -> float:
    stops = shortlist.stops[link]
    rides = shortlist.rides[link]
    if len(stops) > 2:
        rides = _among_stops(times, stops, rides)
    a, b = stops[0], stops[1]
    ride, ride_back = rides[0, 1], rides[1, 0]
    slowest = total = late = 0.0
    for trip in range(len(shortlist.origins)):
        origin = np.uint64(shortlist.origins[trip])
        destination = np.uint64(shortlist.destinations[trip])
        forward = times[origin, a] + ride + times[b, destination]
        back = times[origin, b] + ride_back + times[a, destination]
        time = min(times[origin, destination], min(forward, back))
        for off in range(2, len(stops)):  # the further stops of an elevator
            for on in range(off):
                up = times[origin, stops[on]] + rides[on, off] + times[stops[off], destination]
                down = times[origin, stops[off]] + rides[off, on] + times[stops[on], destination]
                time = min(time, min(up, down))
        slowest = max(slowest, time)
        total += question.weights[trip] * time
        late += question.weights[trip] if time > question.deadlines[trip] else 0.0
    if slowest >= shortlist.impossible:
        return math.inf
    if question.measure == SLOWEST:
        return slowest
    return total if question.measure == MEAN else late


@kernel()
def _add_link(
    shortlist: Shortlist, question: _Question, times: Floats, link: int, is_last: bool, out: Floats
) -> None:
    """In the last table of a choice, only times from origins and to destinations are read."""
    stops = shortlist.stops[link]
    rides = _among_stops(times, stops, shortlist.rides[link])
    for point in range(len(times)):
        so_far = times[point]
        row = out[point]
        for off, stop in enumerate(stops):
            lead = math.inf
            for on in range(len(stops)):
                lead = min(lead, times[point, stops[on]] + rides[on, off])
            onward = times[stop]
            if is_last and not question.is_origin[point]:
                for other in question.destinations:
                    row[other] = min(so_far[other], lead + onward[other])
            else:
                for other in range(len(row)):
                    row[other] = min(so_far[other], lead + onward[other])
            so_far = row


@kernel()
def _best_from(
    shortlist: Shortlist, question: _Question, first: int, tables: Floats
) -> tuple[Indices, float]:
    """A choice is a rising row of candidates. `tables[k]` has the times under its first k + 1."""
    chosen = np.full(question.most_links, first)
    spent = np.zeros(question.most_links)
    cheapest = shortlist.costs.min()
    best = chosen[:1].copy()
    best_value = best_cost = math.inf

    depth = 0
    while depth > 0 or chosen[0] == first:
        link = chosen[depth]
        if link == len(shortlist.costs):
            depth -= 1
            chosen[depth] += 1
            continue
        cost = spent[depth] + shortlist.costs[link]
        fits = cost <= question.budget and not shortlist.too_near[link, link]
        for earlier in chosen[:depth]:
            fits = fits and not shortlist.too_near[link, earlier]
        if not fits:
            chosen[depth] += 1
            continue

        times = tables[depth - 1] if depth else shortlist.before
        value = max(_value_with(shortlist, question, times, link), question.target)
        is_cheaper = cost < best_cost * (1 - _TIE)
        is_fewer = cost <= best_cost * (1 + _TIE) and depth + 1 < len(best)
        is_tie = value <= best_value * (1 + _TIE)
        if value < best_value * (1 - _TIE) or (is_tie and (is_cheaper or is_fewer)):
            best = chosen[: depth + 1].copy()
            best_value, best_cost = value, cost

        if depth + 1 < question.most_links and cost + cheapest <= question.budget:
            # With more than two stops, the last link needs the times among them too.
            is_last = depth + 2 == question.most_links and shortlist.stops.shape[1] == 2
            _add_link(shortlist, question, times, link, is_last, tables[depth])
            depth += 1
            chosen[depth] = link + 1
            spent[depth] = cost
        else:
            chosen[depth] += 1
    return best, best_value
