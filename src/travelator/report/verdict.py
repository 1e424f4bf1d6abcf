"""What a plan achieves, and how sure that is, in sentences."""

import math

from travelator.model.devices import Elevator
from travelator.model.phrases import counted
from travelator.plan.record import PlanRecord, asked_target, details_of, total_length
from travelator.report.words import cost, distance, duration, share, value

_UNCHANGED = 1e-9  # a share of the time
_SMALLEST_GAP_SHOWN = 5e-4
_AT_THE_LIMIT = 1 - 1e-3
_LABEL_BY_QUANTITY = {"length": "Longest walk", "share": "Late trips"}
_LEAD_BY_STATUS = {
    "optimal": "Proven best",
    "approximate": "Approximate",
    "heuristic": "Not proven best",
    "time_limit": "Stopped at the time limit, so not proven best",
    "interrupted": "Interrupted, so not proven best",
}


def headline(plan: PlanRecord) -> str:
    """One line on what the links do."""
    subject = f"the {details_of(plan).objective.subject}"
    after = value(plan, plan.value)
    stands = f"the {standing(plan, plan.value)}"
    if not plan.links:
        return f"{_why_no_link(plan)}: {stands}"
    links = _new_links(plan)
    if plan.value_before is None or plan.value >= plan.value_before * (1 - _UNCHANGED):
        return f"With {links}, {stands}"
    cut = "cuts" if len(plan.links) == 1 else "cut"
    before = value(plan, plan.value_before)
    return f"{links[0].upper()}{links[1:]} {cut} {subject} from {before} to {after}"


def standing(plan: PlanRecord, amount: float) -> str:
    """As in "worst trip takes 5 min"."""
    objective = details_of(plan).objective
    verb = "takes" if objective.quantity == "time" else "is"
    return f"{objective.subject} {verb} {value(plan, amount)}"


def _why_no_link(plan: PlanRecord) -> str:
    if plan.status == "evaluated":
        return "No new link" if plan.existing else "No link"
    if plan.status == "time_limit":
        return "No link found in time"
    if plan.status == "interrupted":
        return "No link found yet"
    if plan.target is not None and plan.value <= plan.target:
        return "No link is needed"
    return "No link helps"


def _new_links(plan: PlanRecord) -> str:
    device = plan.links[0].device
    several = len(plan.links) > 1
    links = counted(len(plan.links), device.name) if several else f"one {device.name}"
    if isinstance(device, Elevator):
        return links
    length = distance(plan, total_length(plan))
    if several:
        return f"{links} of {length} in all"
    return f"{links} of {length}"


def verdict(plan: PlanRecord) -> str:
    """Whether the plan is proven best, and what is known if it is not."""
    details = details_of(plan)
    if plan.status == "evaluated" and not plan.links:
        if details.shows_map and "dropped" in details.backdrop:
            return "These are the trips as they are today, without the places that are left out."
        return "These are the trips as they are today. Locate finds the best links."
    if details.goal is None or plan.lower_bound is None:
        return "These are your own links. Locate finds the best ones."
    target = "" if plan.target is None else value(plan, plan.target)
    if details.goal.bounds_cost:
        bound = cost(plan, plan.lower_bound)
        if not spent(plan) and plan.status == "optimal":
            return f"Proven best: nothing less meets the target of {target}."
    else:
        bound = value(plan, plan.lower_bound)

    fact = details.goal.bound_sentence.format(
        plan=bound_covers(plan),
        subject=details.objective.subject,
        cheaper="cheaper" if details.has_costs else "shorter",
        bound=bound,
        target=target,
    )
    gap = gap_of(plan)
    if plan.status != "optimal" and gap > _SMALLEST_GAP_SHOWN:
        fact += f", a gap of {gap:.1%}"
    elif plan.status not in ("optimal", "approximate") and gap > 0:
        fact += ", a gap of under 0.1%"
    return f"{_LEAD_BY_STATUS[plan.status]}: {fact}."


def spent(plan: PlanRecord) -> float:
    """What a target makes least: the cost or, with no costs, the length."""
    return plan.cost if details_of(plan).has_costs else total_length(plan)


def gap_of(plan: PlanRecord) -> float:
    """How far the plan may be from the best, relatively."""
    goal = details_of(plan).goal
    achieved = spent(plan) if goal is not None and goal.bounds_cost else plan.value
    return 1 - (plan.lower_bound or 0) / achieved if achieved else 0.0


def bound_covers(plan: PlanRecord) -> str:
    """The plans that the lower bound holds for, as in "no plan on a grid of 7 m brings"."""
    details = details_of(plan)
    return details.bound_covers.format(grid=distance(plan, details.space_facts.get("grid", 0)))


def out_of_reach(plan: PlanRecord) -> str:
    """The error for a target that this plan, the closest, does not meet."""
    target = asked_target(plan)
    assert target is not None
    lead = "No plan meets"
    if plan.status in ("heuristic", "approximate") or bound_covers(plan).startswith("plan on"):
        lead = "No plan was found that meets"
    best = "reachable" if plan.status == "optimal" else "found"
    objective = details_of(plan).objective
    name = "time" if objective.quantity == "time" else objective.subject
    closest = value(plan, plan.value)
    if plan.value_unit in ("s", "m") and plan.value >= 10:  # it was rounded to a whole number
        closest += f" ({plan.value:.7g} {plan.value_unit})"
    return (
        f"{lead} the target of {value(plan, target)}. The best {best} {name} is {closest}. "
        f"Raise the target, or {_what_binds(plan)}."
    )


def _what_binds(plan: PlanRecord) -> str:
    details = details_of(plan)
    brief = details.brief
    assert brief is not None
    reached = []
    if brief.budget is not None:
        usual_cost = plan.cost / len(plan.links) if plan.links else math.inf
        if plan.cost + usual_cost > brief.budget:
            reached.append(f"the budget of {cost(plan, brief.budget)}")
    if len(plan.links) == brief.count:
        reached.append(f"the count of {brief.count}")
    longest = max((link.length for link in plan.links), default=0)
    if brief.max_length is not None and longest >= brief.max_length * _AT_THE_LIMIT:
        reached.append(f"the maximum length of {distance(plan, brief.max_length)}")
    if reached:
        return f"a limit that binds: {' and '.join(reached)}"
    if "proposals" in details.space_facts:
        return "add proposals: the budget and the count do not bind"
    return "allow more speed or more room: the budget, the count and the length do not bind"


def figures(plan: PlanRecord) -> list[tuple[str, str]]:
    """Labelled lines for the objective, the worst and the mean trip, the riders and the cost."""
    details = details_of(plan)
    objective = details.objective
    numbers = plan.statistics
    rows = [("Worst trip", _change(plan, numbers.worst_before, numbers.worst))]
    if numbers.mean is not None:
        rows.append(("Mean trip", _change(plan, numbers.mean_before, numbers.mean)))
    if not objective.is_set_by_worst_trips:
        rows.reverse()
    if objective.quantity != "time":
        rows.insert(0, (_LABEL_BY_QUANTITY[objective.quantity], _change_in_value(plan)))
    if numbers.share_riding is not None and any(not link.mandatory for link in plan.links):
        rows.append(("Riders", f"{share(numbers.share_riding)} of trips ride"))

    budget = None if details.brief is None else details.brief.budget
    if budget is not None:
        rows.append(("Cost", f"{cost(plan, plan.cost)} of a budget of {cost(plan, budget)}"))
    elif details.has_costs:
        rows.append(("Cost", cost(plan, plan.cost)))
    return rows


def _change_in_value(plan: PlanRecord) -> str:
    text = value(plan, plan.value)
    if plan.links and plan.value_before is not None:
        text = f"{value(plan, plan.value_before)} before, {text} after"
    deadline = details_of(plan).deadline
    if deadline is None:
        return text
    if isinstance(deadline, str):
        return f"{text}, by each trip's own deadline"
    return f"{text}, by a deadline of {duration(plan, deadline)}"


def _change(plan: PlanRecord, before: float | None, after: float) -> str:
    if before is None:
        return f"{duration(plan, after)} (impossible without the link)"
    if not plan.links:
        return duration(plan, after)
    if abs(before - after) <= _UNCHANGED * before:
        return f"{duration(plan, after)}, unchanged"
    direction = "quicker" if after < before else "slower"
    return (
        f"{duration(plan, before)} before, {duration(plan, after)} after "
        f"({abs(1 - after / before):.1%} {direction})"
    )
