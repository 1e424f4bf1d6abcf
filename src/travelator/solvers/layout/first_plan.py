"""A good plan of a few links in the open, for an exact search to start from."""

from dataclasses import replace

from travelator.solvers.layout.best import Best
from travelator.solvers.layout.grids import open_ground
from travelator.solvers.layout.measures import Measure
from travelator.solvers.layout.search import LayoutSearch, Round
from travelator.solvers.layout.task import make_task
from travelator.solvers.problem import Problem
from travelator.solvers.result import SearchResult

_ROUNDS = (Round(passes=0, sweeps=600, work=1e9, polishing_steps=25),)


def first_plan(problem: Problem, measure: Measure) -> SearchResult:
    """Each count starts from the plan with one link fewer, so that more is never worse."""
    trips = problem.list_trips()
    start = problem.start
    first_count = 2 if start is None else min(len(start) + 1, problem.count)
    for count in range(first_count, problem.count + 1):
        ground = open_ground(replace(problem, count=count), trips)
        if not len(ground.positions):
            break
        best = Best(ground, measure, trips)
        best.start_from(start)
        with problem.monitor.stoppable(), problem.monitor.subproblem():
            task = make_task(ground, measure, trips, best) if best.may_improve() else None
            if task is not None and task.candidates.size:
                LayoutSearch(task, best, _ROUNDS).run()
        best.drop_idle_links()
        start = best.judged.layout.positions
        if problem.monitor.stopped:
            break

    links = () if start is None else problem.links_at(start.real if problem.on_line else start)
    value = measure.value(trips, trips.times(problem.existing.with_links(links)))
    return SearchResult(links, value, promise="heuristic")
