"""Try every choice of a few candidates, depth first. Importing this module imports Numba."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from travelator.compiled import in_threads, kernel, thread_count
from travelator.model.types import Floats, Indices
from travelator.solvers.layout.ground import ROUNDING
from travelator.solvers.layout.measures import MEAN, SLOWEST, Measure
from travelator.solvers.layout.shortlist import Shortlist
from travelator.solvers.problem import Problem
from travelator.travel.trips import TripList

_DEEPEST = 24  # links in a choice; any more would make too many choices
_BUDGET_STEPS = 500  # in which the choices are counted
_TIE = 1e-10


class _Question(NamedTuple):
    measure: int
    weights: Floats
    deadlines: Floats
    budget: float
    most_links: int
    target: float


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
    with_room = choices[:-1, : _BUDGET_STEPS + 1 - sizes.min()].sum()
    return float(choices.sum() * len(shortlist.origins) + with_room * shortlist.before.size / 2)


def best_choices(
    problem: Problem, measure: Measure, trips: TripList, shortlist: Shortlist, target: float
) -> Iterator[list[int]]:
    """For each candidate, the best choice that begins with it."""
    question = _Question(
        measure.kind,
        np.array(trips.weights),
        -trips.overrun(np.zeros(trips.size)),
        budget=problem.rules.budget * (1 + ROUNDING),
        most_links=min(problem.count, _DEEPEST, len(shortlist.costs)),
        target=max(target, -1.0),
    )
    firsts = np.flatnonzero(~shortlist.too_near.diagonal()).tolist()
    for row in range(0, len(firsts), thread_count()):
        batch = firsts[row : row + thread_count()]
        for chosen in in_threads(lambda first: _best_from(shortlist, question, first), batch):
            yield chosen.tolist()


@kernel(reorder_sums=True)
def _value_with(shortlist: Shortlist, question: _Question, times: Floats, link: int) -> float:
    a, b = shortlist.a[link], shortlist.b[link]
    ride, ride_back = shortlist.rides[link], shortlist.rides_back[link]
    slowest = total = late = 0.0
    for trip in range(len(shortlist.origins)):
        origin = np.uint64(shortlist.origins[trip])
        destination = np.uint64(shortlist.destinations[trip])
        forward = times[origin, a] + ride + times[b, destination]
        back = times[origin, b] + ride_back + times[a, destination]
        time = min(times[origin, destination], min(forward, back))
        slowest = max(slowest, time)
        total += question.weights[trip] * time
        late += question.weights[trip] if time > question.deadlines[trip] else 0.0
    if slowest >= shortlist.impossible:
        return math.inf
    if question.measure == SLOWEST:
        return slowest
    return total if question.measure == MEAN else late


@kernel()
def _add_link(shortlist: Shortlist, times: Floats, link: int, out: Floats) -> None:
    from_a = times[shortlist.a[link]]
    from_b = times[shortlist.b[link]]
    for point in range(len(times)):
        to_b = times[point, shortlist.a[link]] + shortlist.rides[link]
        to_a = times[point, shortlist.b[link]] + shortlist.rides_back[link]
        row = times[point]
        new_row = out[point]
        for other in range(len(row)):
            new_row[other] = min(row[other], min(to_b + from_b[other], to_a + from_a[other]))


@kernel()
def _best_from(shortlist: Shortlist, question: _Question, first: int) -> Indices:
    """A choice is a rising row of candidates. `tables[depth]` has the times under those before."""
    rows, columns = shortlist.before.shape
    tables = np.empty((question.most_links, rows, columns))
    tables[0] = shortlist.before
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

        value = max(_value_with(shortlist, question, tables[depth], link), question.target)
        is_cheaper = cost < best_cost * (1 - _TIE)
        is_fewer = cost <= best_cost * (1 + _TIE) and depth + 1 < len(best)
        is_tie = value <= best_value * (1 + _TIE)
        if value < best_value * (1 - _TIE) or (is_tie and (is_cheaper or is_fewer)):
            best = chosen[: depth + 1].copy()
            best_value, best_cost = value, cost

        if depth + 1 < question.most_links and cost + cheapest <= question.budget:
            _add_link(shortlist, tables[depth], link, tables[depth + 1])
            depth += 1
            chosen[depth] = link + 1
            spent[depth] = cost
        else:
            chosen[depth] += 1
    return best
