"""What a plan achieves, and how sure that is, in sentences."""

from travelator.model.devices import Elevator
from travelator.model.phrases import counted
from travelator.plan.record import PlanRecord, asked_target, details_of, total_length
from travelator.report.words import distance, duration

_UNCHANGED = 1e-9  # a share of the time
_SMALLEST_GAP_SHOWN = 5e-4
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
    after = duration(plan, plan.time)
    if not plan.links:
        return f"{_why_no_link(plan)}: {subject} takes {after}"
    links = _new_links(plan)
    if plan.time_before is None or plan.time >= plan.time_before * (1 - _UNCHANGED):
        return f"With {links}, {subject} takes {after}"
    cut = "cuts" if len(plan.links) == 1 else "cut"
    before = duration(plan, plan.time_before)
    return f"{links[0].upper()}{links[1:]} {cut} {subject} from {before} to {after}"


def _why_no_link(plan: PlanRecord) -> str:
    if plan.status == "evaluated":
        return "No new link" if plan.existing else "No link"
    if plan.status == "time_limit":
        return "No link found in time"
    if plan.status == "interrupted":
        return "No link found yet"
    if plan.target is not None and plan.time <= plan.target:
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
    target = "" if plan.target is None else duration(plan, plan.target)
    if details.goal.bounds_length:
        achieved = total_length(plan)
        bound = distance(plan, plan.lower_bound)
        if not achieved and plan.status == "optimal":
            return f"Proven best: nothing less meets the target of {target}."
    else:
        achieved = plan.time
        bound = duration(plan, plan.lower_bound)

    fact = details.goal.bound_sentence.format(
        plan=details.bound_covers, subject=details.objective.subject, bound=bound, target=target
    )
    gap = 1 - plan.lower_bound / achieved if achieved else 0
    if plan.status != "optimal" and gap > _SMALLEST_GAP_SHOWN:
        fact += f", a gap of {gap:.1%}"
    return f"{_LEAD_BY_STATUS[plan.status]}: {fact}."


def out_of_reach(plan: PlanRecord) -> str:
    """The error for a target that this plan, the closest, does not meet."""
    target = asked_target(plan)
    assert target is not None
    lead = "No plan meets"
    if plan.status in ("heuristic", "approximate"):
        lead = "No plan was found that meets"
    best = "reachable" if plan.status == "optimal" else "found"
    time = duration(plan, plan.time)
    if plan.time_unit and plan.time >= 10:  # it was rounded to whole seconds
        time += f" ({plan.time:.7g} s)"
    return (
        f"{lead} the target of {duration(plan, target)}. The best {best} time is {time}. "
        "Raise the target, or allow more speed, links or length."
    )


def figures(plan: PlanRecord) -> list[tuple[str, str]]:
    """Labelled lines for the worst and the mean trip, the plan's own first, and for the riders."""
    numbers = plan.statistics
    rows = [("Worst trip", _change(plan, numbers.worst_before, numbers.worst))]
    if numbers.mean is None or numbers.share_riding is None:
        return rows
    rows.append(("Mean trip", _change(plan, numbers.mean_before, numbers.mean)))
    if not details_of(plan).objective.is_set_by_worst_trips:
        rows.reverse()
    if any(not link.mandatory for link in plan.links):
        share = f"{numbers.share_riding:.1%}"
        if 0 < numbers.share_riding < 0.001:
            share = "under 0.1%"
        rows.append(("Riders", f"{share} of trips ride"))
    return rows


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
