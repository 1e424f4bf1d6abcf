"""Find the best place for links."""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

from ..model.demand import Demand
from ..model.devices import Device
from ..model.errors import InputError
from ..model.outcome import Progress, Status
from ..model.spaces import Network, Space
from ..model.types import Amount
from ..model.units import parse
from ..solvers.choose import check_method
from ..solvers.problem import Problem, Solution
from ..solvers.watch import Watch
from ..worst.finder import finder_for
from ..worst.routes import Routes
from .links import gather
from .plan import Infeasible, Plan, make_plan
from .setting import Setting

TOLERANCES = {"auto": 1e-6, "chan": 1e-6, "rotate": 0.05, "grid": 0.05}
MOST_WALKWAYS = 5
MOST_MANDATORY = 20
_FINEST = 1e-9


def locate(
    demand: Demand | Network,
    device: Device,
    *,
    count: int = 1,
    objective: str = "worst",
    target: Amount | None = None,
    within: Any = None,
    existing: Any = (),
    space: Space | None = None,
    walk_speed: Amount | None = None,
    tolerance: float | None = None,
    time_limit: Amount | None = None,
    method: str = "auto",
    seed: int = 0,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Place up to `count` links so that the worst trip, or the mean trip, is as short as it can be.

    Args:
        demand: places with every trip between them, or a `Between`, `Trips` or `Floors`.
        device: a `Walkway`, `Escalator` or `Elevator`.
        count: the most links to place. Fewer come back when the rest add nothing.
        objective: "worst" or "mean".
        target: a time to meet with the least total length. Raises `Infeasible` if it is out of reach.
        within: polygons, or a file of them, where the ends may stand. On a line, (from, to) stretches.
        existing: links that are there already: links, a plan, a saved plan or a line layer.
        space: a `Plane`, `Network` or `FloorPlan`.
        walk_speed: 1.34 m/s unless given, or 1 for plain coordinates.
        tolerance: how far the time may lie above the bound, relatively: 1e-6, or 0.05 for approximations.
        time_limit: seconds, after which the best plan so far comes back with its bound. So does Ctrl-C.
        method: "auto" is the fastest exact one. "chan", "rotate" and "grid" are the paper's.
        seed: for the paper's randomised methods.
        progress: called often with a `Progress`.
    """
    tolerance = _checked(device, count, tolerance, method, seed, progress)
    limit = None if time_limit is None else parse(time_limit, "time", "time limit")[0]
    built = gather(existing)
    links = [*built.existing, *built.links]
    setting = Setting(demand, links, device, space, walk_speed)
    setting.note_links(built)
    setting.check_objective(objective)
    spec, speed = setting.spec(device, limits=True), setting.units.walk_speed
    goal = None if target is None else setting.units.time(target, "target")
    site = None if within is None else setting.site(within)

    watch = Watch(limit, progress, speed)
    finder = finder_for(setting.journeys, setting.terrain.ground)
    fixed = Routes(setting.terrain.ground, setting.rides, setting.crossing)
    problem = Problem(
        setting.journeys,
        finder,
        fixed,
        finder(fixed),
        spec,
        count=int(count),
        objective=objective,
        target=None if goal is None else goal * speed,
        site=site,
        on_line=setting.frame.on_line,
        tolerance=tolerance,
        seed=seed,
        watch=watch,
    )
    solution = _solve(setting, problem, method)
    problem = problem.on(setting.terrain.ground)
    if not solution.rides:
        solution.worst = problem.before
    solution.worst = solution.worst or problem.finder(problem.fixed.plus(solution.rides))
    status, bound, about_length = _verdict(problem, solution)

    links = [setting.link(ride, link.device, link) for ride, link in zip(setting.rides, links, strict=True)]
    links += [setting.link(ride, device) for ride in solution.rides]
    request = {"device": device.name, "speed": None if spec.is_point else setting.units.speed(device.speed)}
    request |= {"delay": spec.delay / speed, "angle": device.angle, "count": int(count), "within": site is not None}
    request |= {"target": goal, "max_length": None if spec.max_length == math.inf else spec.max_length}
    plan = make_plan(
        setting,
        (problem.fixed, problem.before),
        solution,
        links,
        None if site is None else site.shape,
        status=status,
        lower_bound=float(bound if about_length else bound / speed),
        objective=objective,
        target=goal if about_length else None,
        tolerance=tolerance,
        method=method,
        _request=request,
    )
    if goal is not None and not about_length:
        from ..report.text import out_of_reach

        raise Infeasible(out_of_reach(plan, goal), plan)
    return plan


def _checked(device: Any, count: Any, tolerance: Any, method: str, seed: Any, progress: Any) -> float:
    """Check the plain options, and give the tolerance."""
    if not isinstance(device, Device):
        raise InputError(f"{device!r:.80} is not a device. Give tv.Walkway(speed), tv.Escalator or tv.Elevator.")
    most = MOST_MANDATORY if device.mandatory else MOST_WALKWAYS
    if not isinstance(count, Integral) or not 1 <= int(count) <= most:
        raise InputError(f"The count is {count}. Give a whole number from 1 to {most}, the limit for this device.")
    if method not in TOLERANCES:
        raise InputError(f"Unknown method {method!r}. Use auto, chan, rotate or grid.")
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise InputError(f"The seed is {seed!r}. Give a whole number, zero or more.")
    if progress is not None and not callable(progress):
        raise InputError("The progress argument must be a function, which is called with a tv.Progress.")
    if tolerance is None:
        return TOLERANCES[method]
    if not isinstance(tolerance, Real) or not _FINEST <= float(tolerance) <= 1:
        raise InputError(f"The tolerance is {tolerance!r}. Give a relative one from {_FINEST:g} to 1, such as 0.001.")
    return float(tolerance)


def _solve(setting: Setting, problem: Problem, method: str) -> Solution:
    """A solution with a finite time."""
    check_method(problem, method)
    setting.terrain.check_request(problem)
    before, fixed = problem.before, problem.fixed
    # One link speeds at most one direction of a trip, and among all pairs the other direction counts too.
    futile = problem.spec.one_way and fixed.direct and fixed.symmetric and setting.travel.kind == "places"
    futile &= problem.count == 1 and problem.objective == "worst" and before.time < math.inf
    if before.time == 0 or futile or (problem.objective == "worst" and problem.beats_target(before.time)):
        solution = Solution.no_link(problem)
        solution.bound = before.time * futile
        if futile:
            solution.warnings.append(
                "A one-way link cannot shorten the worst of all pairs, since the trip back takes as long as ever. "
                "Give the direction of travel with --to or --trips (tv.Between or tv.Trips)."
            )
        return solution
    solution = setting.terrain.solve(problem, method)
    if solution.value == math.inf:
        if problem.watch.stopped:
            raise KeyboardInterrupt
        raise InputError(
            "No link within the limits makes every trip possible. Allow a longer link, a wider site, "
            "more candidates or both directions."
        )
    return solution


def _verdict(problem: Problem, solution: Solution) -> tuple[Status, float, bool]:
    """The status, the lower bound, and whether that is a length: it is, unless there is no target within reach."""
    stopped, reached = problem.watch.stopped, problem.meets_target(solution.value)
    if stopped and not reached and problem.meets_target(solution.bound):
        solution.warnings.append("The search was stopped before it met the target.")
        return stopped, 0.0, True
    value, bound, slack = solution.value, solution.bound, problem.tolerance * solution.value
    if reached:
        value, bound = problem.length(solution.rides), solution.length_bound
        slack = problem.length_slack(value, solution.value)
    status = stopped or solution.promise
    if solution.promise == "optimal" and value - slack <= bound and stopped != "interrupted":
        status = "optimal"
    elif status == "optimal":
        status = "heuristic"
        solution.warnings.append("Rounding stopped the proof short of the tolerance. The lower bound still holds.")
    return status, min(bound, value), reached
