"""A sweep as a table of plain text."""

import math

from travelator.model.phrases import printable
from travelator.model.sweeps import SWEPT_PARAMETERS
from travelator.model.units import LENGTH, SPEED
from travelator.plan.record import PlanRecord, SweepRecord, details_of, misses_target, total_length
from travelator.report import words

_HEADINGS = ["Worst trip", "Mean trip", "Saved", "Riders", "Links", "Length", "Status"]


def sweep_table(sweep: SweepRecord) -> str:
    """What was read, and a row for each plan."""
    rows = [[sweep.over.replace("_", " ").capitalize(), *_HEADINGS]]
    for value, plan in zip(sweep.values, sweep.plans, strict=True):
        rows.append([swept_value(sweep, plan, value), *_cells(plan)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["   ".join(map(str.rjust, row, widths)) for row in rows]

    first = sweep.plans[0]
    opening = f"Read {printable(first.source)}."
    if first.time_before is not None:
        subject = details_of(first).objective.subject
        opening += f" The {subject} takes {words.duration(first, first.time_before)} today."
    return "\n".join([opening, *map(printable, first.notes), "", *lines])


def swept_value(sweep: SweepRecord, plan: PlanRecord, value: float) -> str:
    """One of the sweep's values, with its unit."""
    dimension = SWEPT_PARAMETERS[sweep.over].dimension
    if dimension is None or value == math.inf:
        return f"{value:g}"
    if dimension is SPEED:
        return words.speed_over_ground(plan, f"{value:.4g}", value)
    if dimension is LENGTH:
        return words.distance(plan, value)
    return words.duration(plan, value)


def _cells(plan: PlanRecord) -> list[str]:
    numbers = plan.statistics
    return [
        words.duration(plan, numbers.worst),
        "-" if numbers.mean is None else words.duration(plan, numbers.mean),
        f"{1 - plan.time / plan.time_before:.1%}" if plan.time_before else "-",
        "-" if numbers.share_riding is None else f"{numbers.share_riding:.1%}",
        str(len(plan.links)),
        words.distance(plan, total_length(plan)),
        "misses the target" if misses_target(plan) else plan.status,
    ]
