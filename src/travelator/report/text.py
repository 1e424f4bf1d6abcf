"""The summary of a plan, and the table of a sweep, as plain text."""

from ..model.devices import Link, Position
from ..model.outcome import Outcome, Series
from . import words
from .view import nearest

_SHOWN = 4  # critical trips


def _near(plan: Outcome, at: Position) -> str:
    return f", nearest to {words.place(near.label, near.name)}" if (near := nearest(plan, at)) else ""


def link_lines(plan: Outcome, link: Link) -> list[str]:
    ends = [("at", link.a)] if link.device.name == "elevator" else [("from", link.a), ("to  ", link.b)]
    lines = [words.device(plan, link), *(f"{word} {words.position(plan, at)}{_near(plan, at)}" for word, at in ends)]
    return [line for line in lines if line]


def link_rows(plan: Outcome) -> list[tuple[str, list[str]]]:
    rows = [("Existing", link_lines(plan, link)) for link in plan.existing]
    for number, link in enumerate(plan.links, 1):
        rows.append((link.device.name.capitalize() + f" {number}" * (len(plan.links) > 1), link_lines(plan, link)))
    return rows


def summary(plan: Outcome) -> str:
    trips = [
        f"{words.between(trip)}: "
        + ", ".join(f"{leg.mode} {words.duration(plan, leg.time)}" for leg in words.legs(trip))
        for trip in plan.critical_trips[:_SHOWN]
    ]
    rows = [
        ("Read", [words.harmless(plan.source)]),
        *((label, [text]) for label, text in words.figures(plan)),
        *link_rows(plan),
        ("Set by" if plan.objective == "worst" else "Slowest", trips),
        ("Status", [words.verdict(plan)]),
    ]
    lines = [f"{'' if k else label:<13}{line}" for label, lines in rows for k, line in enumerate(lines)]
    return "\n".join([f"{words.headline(plan)}.", "", *lines])


def out_of_reach(plan: Outcome, target: float) -> str:
    exact = f" ({plan.time:.7g} s)" if plan.time_unit and plan.time >= 10 else ""
    best = "reachable" if plan.status == "optimal" else "found"
    lead = "No plan was found that meets" if plan.status in ("heuristic", "approximate") else "No plan meets"
    return (
        f"{lead} the target of {words.duration(plan, target)}. The best {best} time is "
        f"{words.duration(plan, plan.time)}{exact}. Raise the target, or allow more speed, links or length."
    )


def sweep_value(sweep: Series, plan: Outcome, value: float) -> str:
    if value == float("inf") or sweep.over == "count":
        return f"{value:g}"
    if sweep.over == "speed":
        return f"{value:.4g}" + f" ({value * plan.walk_speed:.3g} m/s)" * bool(plan.time_unit)
    return (words.distance if sweep.over == "max_length" else words.duration)(plan, value)


def sweep_table(sweep: Series) -> str:
    rows = [
        [
            sweep.over.replace("_", " ").capitalize(),
            "Worst trip",
            "Mean trip",
            "Saved",
            "Riders",
            "Links",
            "Length",
            "Status",
        ]
    ]
    for value, plan in zip(sweep.values, sweep.plans, strict=True):
        numbers = plan.statistics
        rows.append(
            [
                sweep_value(sweep, plan, value),
                words.duration(plan, numbers.worst),
                "-" if numbers.mean is None else words.duration(plan, numbers.mean),
                f"{1 - plan.time / plan.time_before:.1%}" if plan.time_before else "-",
                "-" if numbers.share_riding is None else f"{numbers.share_riding:.1%}",
                str(len(plan.links)),
                words.distance(plan, sum(link.length for link in plan.links)),
                "misses the target" if words.misses_target(plan) else plan.status,
            ]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    first = sweep.plans[0]
    today = (
        ""
        if first.time_before is None
        else f" The {first.objective} trip takes {words.duration(first, first.time_before)} today."
    )
    lines = ["   ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
    return "\n".join([f"Read {words.harmless(first.source)}.{today}", "", *lines])
