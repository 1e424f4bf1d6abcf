"""A good plan for several links from a solver for one: add them in turn, then move each given the rest."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..worst.routes import Ride
from .problem import Problem, Solution

_GRACE = 1.0  # seconds that the first link may take beyond a time limit, so that there is a useful answer


def one_by_one(problem: Problem, solve: Callable[[Problem], Solution], rounds: int) -> Solution:
    watch = problem.watch

    def another(others: Sequence[Ride], target: float | None = None, grace: float = 0.0) -> Solution:
        fixed = problem.fixed.plus(others)
        before = problem.finder(fixed) if others else problem.before
        with watch.aside(grace):
            step = solve(replace(problem, count=1, fixed=fixed, before=before, target=target))
        return Solution((*others, *step.rides), step.value, worst=step.worst, seen=step.seen, promise="heuristic")

    best = another((), grace=_GRACE)

    def quicken(others: Sequence[Ride]) -> bool:
        """Keep these links and one more, if that is quicker and there is cause to go on."""
        nonlocal best
        if watch.stopped or problem.meets_target(best.value):
            return False
        if quicker := (step := another(others)).value < best.value * (1 - problem.time_tolerance):
            best = step
        return quicker

    with watch.stoppable():
        while 0 < len(best.rides) < problem.count and quicken(best.rides):
            pass
        for _ in range(rounds if len(best.rides) > 1 else 0):
            start = best.value
            for _ in best.rides:  # the first link goes to the back, whether it moves or not
                if not quicken(best.rides[1:]):
                    best.rides = best.rides[1:] + best.rides[:1]
            if best.value > start * (1 - 1e-4):
                break
        for _ in best.rides:
            if watch.stopped or not problem.meets_target(best.value):
                break
            step = another(best.rides[1:], problem.target)
            if problem.meets_target(step.value) and problem.length(step.rides) <= problem.length(best.rides):
                best = step
    return best
