"""A good plan of a few links in the open, for an exact search to start from."""

from dataclasses import replace

from travelator.solvers.layout.best import Best
from travelator.solvers.layout.grids import open_ground
from travelator.solvers.layout.ground import Ground
from travelator.solvers.layout.measures import Measure
from travelator.solvers.layout.search import LayoutSearch, Round
from travelator.solvers.layout.task import make_task
from travelator.solvers.problem import Problem
from travelator.solvers.result import SearchResult
from travelator.travel.links import LocalLink
from travelator.travel.trips import TripList

_ROUNDS = (Round(passes=0, sweeps=600, work=4e8, polishing_steps=25),)
_GRID_POINTS = 500
_SHARE_OF_TIME = 0.5  # the rest is for the exact search, and its bound
_LEAST_TIME = 2.0  # seconds


def first_plan(problem: Problem, measure: Measure) -> SearchResult:
    """Each count starts from the plan with one link fewer, so that more is never worse."""
    trips = problem.list_trips()
    found = [] if problem.start is None else [problem.start]
    first_count = min(len(found[0]) + 1, problem.count) if found else 2
    with problem.monitor.stoppable(), problem.monitor.share_of_time(_SHARE_OF_TIME, _LEAST_TIME):
        for count in range(first_count, problem.count + 1):
            ground = open_ground(replace(problem, count=count), trips, _GRID_POINTS)
            best = Best(ground, measure, trips)
            best.start_from(found[-1] if found else None)
            try:
                _improve(best, ground, measure, trips)
            finally:
                best.drop_idle_links()
                found.append(best.judged.layout.positions)

    links: tuple[LocalLink, ...] = ()
    if found:
        links = problem.links_at(found[-1].real if problem.on_line else found[-1])
    value = measure.value(trips, trips.times(problem.existing.with_links(links)))
    return SearchResult(links, value, promise="heuristic")


def _improve(best: Best, ground: Ground, measure: Measure, trips: TripList) -> None:
    if not (len(ground.positions) and best.may_improve()):
        return
    task = make_task(ground, measure, trips, best)
    if task.candidates.size:
        LayoutSearch(task, best, _ROUNDS).run()
