"""A sweep as a curve."""

import math

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..model.outcome import Series
from .picture import figure, titles
from .text import sweep_value
from .view import AFTER, FAINT, LINK, MUTED
from .words import misses_target

_NAMES = {"max_length": "Longest link allowed", "speed": "Speed", "delay": "Delay to board", "count": "Links allowed"}


def new_axes(pyplot: bool = False) -> Axes:
    return figure(5.2, pyplot).add_axes((0.09, 0.11, 0.88, 0.75))


def draw_curve(sweep: Series, ax: Axes) -> Axes:
    steps = sorted(zip(sweep.values, sweep.plans, strict=True), key=lambda step: step[0])
    first, finite = steps[0][1], [(value, plan) for value, plan in steps if value < math.inf]
    minutes = first.time_unit is not None and first.time > 180
    scale, unit = (60, " (min)") if minutes else (1, " (s)" * bool(first.time_unit))
    subject, values = f"{first.objective.capitalize()} trip", [value for value, _ in finite]
    by_length = any(plan.target is not None for _, plan in steps)
    if by_length:
        subject, scale, unit = "Length that meets the target", 1, " (m)" * bool(first.length_unit)
    heights = {
        value: (sum(k.length for k in plan.links) if not misses_target(plan) else math.nan)
        if by_length
        else plan.time / scale
        for value, plan in steps
    }
    ax.plot(
        values, [heights[value] for value in values], color=LINK, marker="o", linewidth=2, label="Best plan", zorder=3
    )
    if math.inf in heights:
        ax.axhline(heights[math.inf], color=LINK, linestyle=":", label="With no limit")
    if not by_length and any(plan.status != "optimal" for _, plan in finite):
        bounds = [(plan.lower_bound or 0) / scale for _, plan in finite]
        ax.plot(values, bounds, color=AFTER, marker="_", linestyle=":", label="Lower bound")
    if not by_length and first.time_before is not None:
        ax.axhline(first.time_before / scale, color=MUTED, linestyle=(0, (4, 3)), label="With no new link")
    units = {"speed": "times walking speed", "max_length": first.length_unit, "delay": first.time_unit}.get(sweep.over)
    ax.set(xlabel=_NAMES[sweep.over] + f" ({units})" * bool(units), ylabel=subject + unit)
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=sweep.over == "count"))
    ax.ticklabel_format(useOffset=False)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color=FAINT, linewidth=0.5)
    ax.legend(frameon=False)
    missed = by_length and any(misses_target(plan) for _, plan in steps)
    ends = (sweep_value(sweep, plan, value) for value, plan in (steps[0], steps[-1]))
    titles(
        ax,
        f"{subject} by {_NAMES[sweep.over].lower()}",
        "Swept from {} to {}.".format(*ends) + " Plans that miss the target are left out." * missed,
    )
    return ax
