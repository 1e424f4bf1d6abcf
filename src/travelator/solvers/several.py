"""A good plan for several links from a solver for one: add them in turn, then move each given the rest."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..worst.routes import Ride
from .problem import Problem, Solution


def one_by_one(problem: Problem, solve: Callable[[Problem], Solution], rounds: int) -> Solution:
    watch = problem.watch

    def another(others: Sequence[Ride], target: float | None = None, first: bool = False) -> Solution:
        fixed = problem.fixed.plus(others)
        before = problem.finder(fixed) if others else problem.before
        with watch.aside(patient=first):
            step = solve(replace(problem, count=1, fixed=fixed, before=before, target=target))
        return Solution((*others, *step.rides), step.value, worst=step.worst, seen=step.seen, promise="heuristic")

    def improved(step: Solution) -> bool:
        return step.value < best.value * (1 - problem.tolerance)

    best = another((), first=problem.objective == "worst")
    with watch.stoppable():
        while 0 < len(best.rides) < problem.count and not (watch.stopped or problem.meets_target(best.value)):
            if not improved(step := another(best.rides)):
                break
            best = step
        for _ in range(rounds if len(best.rides) > 1 else 0):
            start = best.value
            for _ in best.rides:
                if not (watch.stopped or problem.meets_target(best.value)) and improved(
                    step := another(best.rides[1:])
                ):
                    best = step
                else:
                    best.rides = best.rides[1:] + best.rides[:1]
            if best.value > start * (1 - 1e-4):
                break
        for _ in best.rides if problem.meets_target(best.value) and not watch.stopped else ():
            step = another(best.rides[1:], problem.target)
            if problem.meets_target(step.value) and problem.length(step.rides) <= problem.length(best.rides):
                best = step
    return best
