"""A sweep as a table of plain text."""

import math

from travelator.model.phrases import plural, printable
from travelator.model.sweeps import SWEPT_PARAMETERS
from travelator.model.units import LENGTH, SPEED
from travelator.plan.record import PlanRecord, SweepRecord, details_of, misses_target, total_length
from travelator.report import access, words
from travelator.report.verdict import gap_of, standing


def sweep_table(sweep: SweepRecord) -> str:
    """What was read, and a row for each plan."""
    shows_length = any(map(total_length, sweep.plans))  # elevators have none
    rows = [[sweep.over.replace("_", " ").capitalize(), *_cells(sweep.plans[0], shows_length)]]
    for value, plan in zip(sweep.values, sweep.plans, strict=True):
        rows.append([swept_value(sweep, plan, value), *_cells(plan, shows_length).values()])
    lines = words.aligned(rows, flush_left=(), gap=3)

    first = sweep.plans[0]
    opening = f"Read {printable(first.source)}."
    if access.has_impossible_trips(first):
        lost = words.share(first.impossible_before or 0)
        opening += f" Today {lost} of trips have {access.no_route(first)}."
    elif first.value_before is not None:
        opening += f" The {standing(first, first.value_before)} today."
    title = [] if first.title is None else [printable(first.title)]
    return "\n".join([*title, opening, *map(printable, first.notes), "", *lines])


def swept_value(sweep: SweepRecord, plan: PlanRecord, value: float) -> str:
    """One of the sweep's values, with its unit."""
    dimension = SWEPT_PARAMETERS[sweep.over].dimension
    if dimension is None or value == math.inf:
        return f"{value:g}"
    if sweep.over == "budget":
        return words.cost(plan, value)
    if dimension is SPEED:
        return words.speed_over_ground(plan, f"{value:.4g}", value)
    if dimension is LENGTH:
        return words.distance(plan, value)
    return words.duration(plan, value)


def _cells(plan: PlanRecord, shows_length: bool) -> dict[str, str]:
    """By their headings."""
    details = details_of(plan)
    numbers = plan.statistics
    cells = {}
    if details.level_map is not None:
        cells["Impossible"] = words.share(plan.impossible)
    if details.objective.quantity != "time":
        cells[details.objective.subject.capitalize()] = words.value(plan, plan.value)
    links = "Links" if plan.label is None else words.capitalised(plural(2, printable(plan.label)))
    cells |= {
        "Worst trip": words.duration(plan, numbers.worst),
        "Mean trip": "-" if numbers.mean is None else words.duration(plan, numbers.mean),
        "Saved": _saved(plan),
        "Riders": "-" if numbers.share_riding is None else f"{numbers.share_riding:.1%}",
        links: str(len(plan.links)),
    }
    if shows_length:
        cells["Length"] = words.distance(plan, total_length(plan))
    if details.has_costs:
        cells["Cost"] = words.cost(plan, plan.cost)
    return cells | {"Status": _status(plan)}


def _saved(plan: PlanRecord) -> str:
    if plan.value is None or not plan.value_before or access.opens_routes(plan):
        return words.NOTHING
    return f"{1 - plan.value / plan.value_before:.1%}"


def _status(plan: PlanRecord) -> str:
    if misses_target(plan):
        return "misses the target"
    if plan.status in ("optimal", "approximate"):
        return plan.status
    return f"{plan.status}, gap {gap_of(plan):.1%}"
