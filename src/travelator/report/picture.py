"""A plan as a picture that is fit for a report."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from travelator.model.arrays import sample_step
from travelator.plan.record import PlanRecord, details_of
from travelator.report import canvas, words
from travelator.report.drawing import Drawing
from travelator.report.findings import labels_of_longest_moves
from travelator.report.fonts import font_families
from travelator.report.labels import place_labels
from travelator.report.map_view import MapView
from travelator.report.verdict import headline, verdict

# In inches.
_ROOM_FOR_TITLES = 0.85
_ROOM_FOR_LEGEND = 1.05
_ROOM_FOR_FINDINGS = 0.1
_ROOM_FOR_AXIS = 0.25  # of positions on a line
_HEIGHT_OF_LINE = 2.6
_LEAST_HEIGHT = 3.2
_MOST_HEIGHT = 8
_WIDE_AXES = 8  # wider ones have a wider legend

_SCALE_BAR_INSET = 0.03  # a share of the axes
_SCALE_BARS_ACROSS = 5  # at least so many would fit


def write_plan(plan: PlanRecord, path: Path) -> None:
    """Save a plan as .png, .svg or .pdf."""
    with canvas.own_style():
        canvas.save_figure(draw_plan(plan, new_plan_axes(plan, to_show=False)), path)


def new_plan_axes(plan: PlanRecord, to_show: bool) -> Axes:
    """Axes that are shaped like the places, with room for the titles and the legend."""
    view = MapView(plan)
    height = _HEIGHT_OF_LINE
    below = _ROOM_FOR_LEGEND + _ROOM_FOR_AXIS
    if not view.on_line:
        across, up = _size_on_ground(plan, view)
        height = float(
            np.clip(0.95 * canvas.WIDTH * up / (across or 1), _LEAST_HEIGHT, _MOST_HEIGHT)
        )
        below = _ROOM_FOR_LEGEND
        if len(view.whole_map()):
            below += _ROOM_FOR_FINDINGS
    total = height + _ROOM_FOR_TITLES + below
    return canvas.new_figure(total, to_show).add_axes((0.03, below / total, 0.94, height / total))


def draw_plan(plan: PlanRecord, ax: Axes) -> Axes:
    """Draw the map, with its labels, titles and legend."""
    view = MapView(plan)
    drawing = Drawing(plan, view, ax)
    drawing.draw_backdrop()
    drawing.draw_places()
    drawing.draw_links()
    drawing.draw_trips()
    labels = [(view.xy([label.at])[0], label.text) for label in view.labels()]
    if details_of(plan).objective.is_set_by_worst_trips:
        for at, _ in labels:
            ax.plot(
                *at, marker="o", markersize=7, color=canvas.AFTER, markeredgecolor="white", zorder=7
            )
    labels += labels_of_longest_moves(plan, view)

    taken = []
    if view.on_line:
        _frame_line(plan, ax)
    else:
        _frame_map(view, ax)
        taken = _add_scale_bar(plan, view, ax)
    busy = np.concatenate(drawing.busy)
    taken = place_labels(ax, view.labelled_links(), busy, taken, canvas.NEW_LINK)
    place_labels(ax, labels, busy, taken, canvas.INK)
    canvas.add_titles(ax, headline(plan), verdict(plan))
    _add_legend(view, ax)
    return ax


def _size_on_ground(plan: PlanRecord, view: MapView) -> tuple[float, float]:
    places = details_of(plan).place_table.places.xy
    shown = [view.xy(places[:: sample_step(plan.places, 100_000)])]
    shown += [view.xy([link.a, link.b]) for link in plan.links]
    shown += [view.path_of(trip) for trip in plan.critical_trips]
    shown.append(view.whole_map())
    across, up = np.ptp(np.concatenate(shown), axis=0) * view.unit_lengths
    return across, up


def _frame_line(plan: PlanRecord, ax: Axes) -> None:
    ax.set_yticks([])
    ax.axhline(0, color=canvas.FAINT, linewidth=7, zorder=0)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.margins(x=0.08)
    ax.set(ylim=(-1.5, 2.1), xlabel=words.with_unit("Position", plan.unit))
    ax.ticklabel_format(axis="x", useOffset=False)
    ax.autoscale_view()


def _frame_map(view: MapView, ax: Axes) -> None:
    ax.set_yticks([])
    ax.set_xticks([])
    ax.spines[:].set_color(canvas.FAINT)
    ax.update_datalim(view.whole_map())
    ax.margins(0.07 if len(view.whole_map()) else 0.11)
    ax.set_aspect(view.unit_lengths[1] / view.unit_lengths[0], adjustable="datalim")
    ax.autoscale_view()
    ax.apply_aspect()


def _add_scale_bar(plan: PlanRecord, view: MapView, ax: Axes) -> list[Bbox]:
    """Give the boxes that labels must keep out of."""
    across = float(np.ptp(ax.get_xlim())) * view.unit_lengths[0]
    length = _round_down(across / _SCALE_BARS_ACROSS)
    left = _SCALE_BAR_INSET
    right = left + length / across
    (bar,) = ax.plot(
        [left, right],
        [_SCALE_BAR_INSET, _SCALE_BAR_INSET],
        color=canvas.INK,
        linewidth=1.6,
        marker="|",
        transform=ax.transAxes,
        scalex=False,
        scaley=False,
    )
    text = ax.text(
        (left + right) / 2,
        0.04,
        words.distance(plan, length),
        transform=ax.transAxes,
        ha="center",
        va="bottom",
        fontsize=9,
        color=canvas.INK,
    )
    return [bar.get_window_extent(), text.get_window_extent()]


def _round_down(length: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(length))
    return max(step * power for step in (1, 2, 5) if step * power <= length * (1 + 1e-9))


def _add_legend(view: MapView, ax: Axes) -> None:
    frame = ax.get_window_extent()
    _, entries = ax.get_legend_handles_labels()
    columns = 2
    if frame.width / ax.figure.dpi > _WIDE_AXES:
        columns = 4 if len(entries) == 4 else 3
    drop = 0.0
    if view.on_line:  # half an inch, to clear the axis
        drop = ax.figure.dpi / 2 / frame.height
    legend = ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, -drop),
        ncols=columns,
        frameon=False,
        fontsize=9.5,
        handlelength=2.4,
        columnspacing=1.4,
    )
    for text in legend.get_texts():
        text.set(parse_math=False, family=font_families(text.get_text()))
