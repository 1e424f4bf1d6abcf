"""Pick the solver for a problem in the plane or on a line, or say why a method cannot serve."""

import math

from ..model.errors import InputError
from ..worst.demand import Listed, Pairs, Partitioned
from ..worst.ground import Norm
from . import line
from .problem import Problem, Solution
from .search import RouteSearch
from .several import one_by_one

MOST_WEDGES = 100_000


def check_method(problem: Problem, method: str) -> None:
    if method != "auto" and (reason := _objection(problem, method)):
        raise InputError(f"The method {method} {reason}. Use the method auto.")


def in_the_plane(problem: Problem, method: str) -> Solution:
    if method != "auto":
        from . import chan

        return {"chan": chan.by_chan, "rotate": chan.by_rotation, "grid": chan.by_grid}[method](problem)
    if problem.objective == "mean":
        return _for_the_mean(problem)
    if line.applies(problem):
        return line.solve(problem)
    start = (
        one_by_one(problem, lambda one: RouteSearch(one).solve(), rounds=int(problem.count > 2))
        if problem.count > 1
        else None
    )
    return RouteSearch(problem, start).solve()


def _for_the_mean(problem: Problem) -> Solution:
    from .mean import MeanSearch, floor_of

    if problem.count == 1:
        return MeanSearch(problem).solve()
    best = one_by_one(problem, lambda one: MeanSearch(one).solve(), rounds=10)
    best.bound = min(floor_of(problem), best.value)
    best.warnings.append(
        "For the mean, several links are placed by a heuristic: each is best given the others, "
        "but a better set may exist."
    )
    return best


def _objection(problem: Problem, method: str) -> str | None:
    spec, demand = problem.spec, problem.demand
    if problem.fixed.ground != Norm(2) or problem.on_line:
        return "is proven only for the Euclidean plane"
    if problem.count > 1 or problem.fixed.rides:
        return "is proven only for a single link, with none existing"
    if problem.objective != "worst" or problem.target is not None:
        return "makes the worst trip least, and takes no target or other objective"
    if problem.site is not None:
        return "needs a convex problem, which a site may not be"
    if spec.mandatory and spec.two_way:
        return "needs each trip's time to be quasiconvex, and on a two-way mandatory link it is not"
    if isinstance(demand, Partitioned):
        return "needs the trips in memory"
    if method == "chan":
        wedges = math.inf if spec.pace == 0 else 2 / spec.pace
        if spec.two_way and spec.heading is None and wedges > MOST_WEDGES:
            return "needs a number of cones that grows with the speed, so an infinite or huge speed needs an angle"
        return None
    if spec.is_point or spec.heading is not None:
        return "tries many angles, and here there is no angle to choose"
    if spec.pace == 0:
        return "cannot take an infinite speed, because the angles that it must try grow with the speed"
    if 2 / (spec.pace * problem.tolerance) > MOST_WEDGES:
        return f"would try more than {MOST_WEDGES:,} angles at this speed and tolerance"
    if method == "grid" and (isinstance(demand, Listed) or (isinstance(demand, Pairs) and demand.levels is not None)):
        return "thins sets of places for optional links or escalators, and rotate is the one for other trips"
    return None
