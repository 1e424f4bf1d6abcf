"""Which solver answers a problem: one of the paper's, an exact search, or the layout solver."""

import math
from dataclasses import replace

from travelator.model.errors import InputError
from travelator.objectives.objective import Objective, check_listable
from travelator.prepare.instance import Instance
from travelator.prepare.request import SearchOptions
from travelator.solvers.paper.methods import PAPER_METHODS
from travelator.solvers.problem import MOST_MANDATORY_LINKS, Problem
from travelator.solvers.result import SearchResult
from travelator.spaces.space import SpaceResult
from travelator.travel.demand import NearestDemand
from travelator.travel.norm import Norm

USUAL_TIME_LIMIT = 60  # seconds, for a layout
_MOST_EXISTING_FOR_EXACT = 32  # links; the exact searches try every route over them
_ROUNDING = 1e-9


def search(
    instance: Instance, asked: Problem, options: SearchOptions
) -> tuple[Problem, SpaceResult]:
    """The problem as it was solved, and the result."""
    problem = instance.objective.as_measured(asked)
    instance.space.check(problem)
    if not problem.is_tiled or _takes_tiles(instance, problem):
        return _search(instance, problem, options)
    plain_answer = instance.objective.answer_without_search(problem)
    if plain_answer is not None:
        return problem, SpaceResult(plain_answer, problem.metric, {})

    from travelator.solvers.mean.gathered import gather

    gathered = gather(problem)
    with problem.monitor.subproblem():
        solved, found = _search(instance, gathered.problem, options)
    return solved, found._replace(result=gathered.for_real_trips(found.result))


def _takes_tiles(instance: Instance, problem: Problem) -> bool:
    """Only the search for one link anywhere in the plane does, if no trip rides it twice."""
    exact = _for_exact_search(instance, problem)
    if exact is None or exact.count > 1 or instance.space.bound_covers != "plan":
        return False
    return not problem.may_ride_twice


def _search(
    instance: Instance, problem: Problem, options: SearchOptions
) -> tuple[Problem, SpaceResult]:
    exact = _for_exact_search(instance, problem)
    if exact is not None:
        return exact, _search_exactly(instance, exact, options.method)

    if options.method != "auto":
        raise InputError(
            f"The method {options.method} places one link anywhere in the plane, for the worst "
            "trip, with none of a layout's limits. Drop --method."
        )
    if options.time_limit is None:
        problem.monitor.limit_time(USUAL_TIME_LIMIT)
    return problem, _lay_out(instance, problem)


def _for_exact_search(instance: Instance, problem: Problem) -> Problem | None:
    """The problem as the space's exact search takes it, if it can."""
    rules = problem.rules
    has_neighbours = problem.count > 1 or bool(problem.existing.links)
    needs_layout = [
        problem.metric.has_levels,
        not instance.objective.has_exact_searches,
        isinstance(problem.demand, NearestDemand),
        len(problem.existing.links) > _MOST_EXISTING_FOR_EXACT,
        bool(problem.proposals),
        problem.device.min_length > 0,
        rules.clearance > 0,
        rules.gap > 0 and has_neighbours,
    ]
    if any(needs_layout):
        return None
    exact = _without_budget(problem) if problem.minds_cost else problem
    if exact is None or not instance.space.has_exact_search(exact):
        return None
    return exact


def _without_budget(problem: Problem) -> Problem | None:
    """The same problem with the budget as a limit on the count or the length, if that can be."""
    device = problem.device
    if device.is_elevator:
        return replace(problem, count=_elevators_within_budget(problem))
    if not device.cost_per_length or problem.rules.budget <= device.cost_per_link:
        return None
    affordable = (problem.rules.budget - device.cost_per_link) / device.cost_per_length
    if problem.count == 1:
        device = device._replace(max_length=min(device.max_length, affordable))
        return replace(problem, device=device)
    if not device.cost_per_link and problem.count * device.max_length <= affordable:
        return problem
    return None


def _elevators_within_budget(problem: Problem) -> int:
    each = problem.device.cost_per_link
    affordable = problem.rules.budget / each * (1 + _ROUNDING) if each else math.inf
    if affordable < 1:
        raise InputError(f"The budget buys no elevator: one costs {each:,.6g}. Raise --budget.")
    count = int(min(problem.count, affordable))
    if count > MOST_MANDATORY_LINKS and problem.goal.target is None:
        raise InputError(f"Up to {MOST_MANDATORY_LINKS} elevators are placed. Give a --count.")
    return min(count, MOST_MANDATORY_LINKS)


def _search_exactly(instance: Instance, problem: Problem, method: str) -> SpaceResult:
    """By one of the paper's methods if that is asked for, and else as the space sees fit."""
    objective = instance.objective
    paper_method = PAPER_METHODS.get(method)
    if paper_method is not None:
        if instance.space.bound_covers != "plan" and isinstance(problem.metric, Norm):
            raise InputError(f"The method {method} takes no candidates. Drop --method.")
        paper_method.check(problem, is_for_worst_trip=objective.is_set_by_worst_trips)

    plain_answer = objective.answer_without_search(problem)
    if plain_answer is not None:
        return SpaceResult(plain_answer, problem.metric, {})
    if paper_method is not None:
        found = SpaceResult(paper_method.search(problem), problem.metric, {})
    else:
        found = instance.space.search(problem, objective)

    assert instance.brief is not None
    if not (instance.brief.has_costs and found.result.links):
        return found
    least_cost = _least_cost(problem, found.result, objective)
    return found._replace(result=found.result._replace(cost_bound=least_cost))


def _least_cost(problem: Problem, result: SearchResult, objective: Objective) -> float:
    """From an exact search's bound on the length.

    The route search proves that its elevators are the fewest, or else it warns or is stopped.
    """
    device = problem.device
    is_complete = objective.is_set_by_worst_trips and not (
        problem.monitor.stopped or result.warnings
    )
    fewest = len(result.links) if device.is_elevator and is_complete else 1
    return fewest * device.cost_per_link + device.cost_per_length * result.cost_bound


def _lay_out(instance: Instance, problem: Problem) -> SpaceResult:
    if not problem.existing.can_walk:
        raise InputError(
            "Where a link is mandatory, as an elevator is, you can place one among candidates or "
            "a few anywhere in the plane, but not with proposals, --nearest, the objective late, "
            "a gap or a budget of several lengths. With --levels, all of those work."
        )
    check_listable(problem.demand, instance.is_listable or instance.is_tiled, "a layout")

    from travelator.solvers.layout.listed import proposal_ground
    from travelator.solvers.layout.outcome import lay_out

    trips = problem.list_trips()
    if problem.proposals:
        ground = proposal_ground(problem)
    else:
        ground = instance.space.ground(problem, trips)
    if problem.metric.has_levels:
        from travelator.solvers.layout.possible_first import lay_out_on_levels

        result, metric = lay_out_on_levels(ground, instance.objective.measure, trips)
    else:
        result, metric = lay_out(ground, instance.objective.measure, trips)
    return SpaceResult(result, metric, ground.coverage.facts)
