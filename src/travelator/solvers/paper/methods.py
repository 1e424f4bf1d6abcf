"""The paper's methods by name, each with the problems that it is proven for."""

import math
from collections.abc import Callable
from typing import NamedTuple

from travelator.model.errors import InputError
from travelator.solvers.problem import Problem
from travelator.solvers.result import SearchResult
from travelator.travel.demand import PairedDemand, RemoteDemand
from travelator.travel.norm import EUCLIDEAN

MOST_WEDGES = 100_000


class PaperMethod(NamedTuple):
    """A method that users may ask for in place of "auto"."""

    name: str
    usual_tolerance: float
    function: str  # in `wedge_search.py`, which is imported only if it is needed
    objection: Callable[[Problem], str | None]  # why it cannot serve, beyond what holds for all

    def check(self, problem: Problem, is_for_worst_trip: bool) -> None:
        """Refuse a problem that the method is not proven for."""
        objection = _objection_to_all(problem, is_for_worst_trip) or self.objection(problem)
        if objection:
            raise InputError(f"The method {self.name} {objection}. Use the method auto.")

    def search(self, problem: Problem) -> SearchResult:
        """The method's best link."""
        from travelator.solvers.paper import wedge_search

        result: SearchResult = getattr(wedge_search, self.function)(problem)
        return result


def _objection_to_all(problem: Problem, is_for_worst_trip: bool) -> str | None:
    if problem.metric != EUCLIDEAN or problem.on_line:
        return "is proven only for the Euclidean plane"
    if problem.count > 1 or problem.existing.links:
        return "is proven only for a single link, with none existing"
    if not is_for_worst_trip or problem.goal.bounds_cost:
        return "makes the worst trip least, and takes no target or other objective"
    if problem.site is not None:
        return "needs a convex problem, which a site may not be"
    if problem.device.mandatory and problem.device.two_way:
        return "needs each trip's time to be quasiconvex, and on a two-way mandatory link it is not"
    if isinstance(problem.demand, RemoteDemand):
        return "needs the trips in memory"
    return None


def _objection_to_chan(problem: Problem) -> str | None:
    device = problem.device
    wedges = 2 / device.pace if device.pace else math.inf
    if device.two_way and device.heading is None and wedges > MOST_WEDGES:
        return (
            "needs a number of cones that grows with the speed, so an infinite or huge speed "
            "needs an angle"
        )
    return None


def _objection_to_rotation(problem: Problem) -> str | None:
    device = problem.device
    if device.is_elevator or device.heading is not None:
        return "tries many angles, and here there is no angle to choose"
    if device.pace == 0:
        return (
            "cannot take an infinite speed, because the angles that it must try grow with the speed"
        )
    if 2 / (device.pace * problem.tolerance) > MOST_WEDGES:
        return f"would try more than {MOST_WEDGES:,} angles at this speed and tolerance"
    return None


def _objection_to_grid(problem: Problem) -> str | None:
    objection = _objection_to_rotation(problem)
    if objection:
        return objection
    if not isinstance(problem.demand, PairedDemand) or problem.demand.levels is not None:
        return (
            "thins sets of places for optional links or escalators, and rotate is the one for "
            "other trips"
        )
    return None


PAPER_METHODS = {
    method.name: method
    for method in (
        PaperMethod("chan", 1e-6, "by_chan", _objection_to_chan),
        PaperMethod("rotate", 0.05, "by_rotation", _objection_to_rotation),
        PaperMethod("grid", 0.05, "by_grid", _objection_to_grid),
    )
}
