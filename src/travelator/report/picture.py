"""A plan as a picture fit for a report."""

import math
import textwrap
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.transforms import Bbox

from ..model.devices import Link
from ..model.outcome import Outcome, Trip
from ..model.types import Floats
from . import words
from .labels import place_labels
from .view import AFTER, BEFORE, EXISTING, FAINT, INK, LINK, MUTED, View

_WIDTH = 9.0  # inches
_TRIPS = 4  # critical trips drawn
_MOST_PLACES = 40_000
_AREAS = {"building": ("Building", "#eef1f4", "#9aa5b1"), "site": ("Where ends may stand", "#40c05726", "#2f9e44")}
_SIDES = {None: "Places", "origin": "Origins", "destination": "Destinations"}
_GROUPS = [("o", "#495057"), ("^", "#2b8a3e"), ("s", "#e8a200"), ("D", "#0c8599"), ("v", "#c2255c"), ("P", "#862e9c")]


def figure(height: float, pyplot: bool) -> Figure:
    """Only a figure that is to be shown goes through pyplot, which keeps it alive and may need a screen."""
    if pyplot:
        from matplotlib import pyplot as plt

        return plt.figure(figsize=(_WIDTH, height))
    FigureCanvasAgg(made := Figure(figsize=(_WIDTH, height)))
    return made


def write(ax: Axes, path: Path) -> None:
    assert isinstance(ax.figure, Figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        ax.figure.savefig(path, dpi=150, facecolor="white")


def new_axes(plan: Outcome, pyplot: bool = False) -> Axes:
    """Axes shaped like the places, with room for the title and the legend."""
    view = View(plan)
    paths = [(k.a, k.b) for k in plan.links] + [leg.path for trip in plan.critical_trips for leg in trip.legs]
    shapes = [view.xy(plan._scene.sheet.places.xy[:: 1 + plan.places // 100_000])]
    width, height = np.ptp(np.concatenate(shapes + [view.xy(path) for path in paths]), axis=0) * view.units
    inches = 2.6 if view.on_line else float(np.clip(0.95 * _WIDTH * height / (width or 1), 3.2, 8))
    above, below = 0.85, 1.05 + 0.25 * view.on_line
    total = inches + above + below
    return figure(total, pyplot).add_axes((0.03, below / total, 0.94, inches / total))


class _Drawing:
    def __init__(self, plan: Outcome, ax: Axes) -> None:
        self.plan, self.ax, self.view = plan, ax, View(plan)
        self.busy: list[Floats] = []  # points that labels should not hide

    def line(self, xy: Floats, **style: Any) -> None:
        self.ax.plot(*xy.T, solid_capstyle="round", **style)
        along = np.linspace(0, len(xy) - 1, 200)
        self.busy.append(np.column_stack([np.interp(along, np.arange(len(xy)), axis) for axis in xy.T]))

    def backdrop(self) -> None:
        """It may reach far beyond the places, and does not set the view."""
        for name, lines in self.plan._scene.backdrop.items():
            lines = [self.view.xy(line) for line in lines]
            if name == "streets":
                streets = LineCollection(
                    lines, colors=FAINT, linewidths=0.7, label="Streets", zorder=1, rasterized=len(lines) > 20_000
                )
                self.ax.add_collection(streets, autolim=False)
                continue
            outline = Outline.make_compound_path(*(Outline(line, closed=True) for line in lines))
            label, inside, edge = _AREAS[name]
            self.ax.add_artist(PathPatch(outline, facecolor=inside, edgecolor=edge, linewidth=0.8, label=label))

    def places(self) -> None:
        (places, groups, note), rows = self.plan._scene.sheet, self.view.thinned(_MOST_PLACES)
        xy = self.view.xy(places.xy[rows])
        self.busy.append(xy[:: 1 + len(xy) // 3000])
        size = float(np.clip(320 / math.sqrt(len(xy)), 1.5, 24))
        weighted = self.plan.objective == "mean" and places.weights is not None
        weights = places.weights[rows] if weighted and places.weights is not None else np.ones(len(rows))
        sizes = size * np.clip(weights / weights.mean(), 0.1, 12) * (1 + 2 * weighted)
        levels = [] if groups is None else sorted(set(groups[rows]), key=_level_order)
        for k, name in enumerate(levels or [None]):
            label = _SIDES.get(name) or f"Level {words.place(name, short=True)}"
            label += ", sized by weight" * weighted
            label += " (a sample)" * bool(note or len(rows) < len(places))
            mine = slice(None) if groups is None else groups[rows] == name
            marker, colour = _GROUPS[k % len(_GROUPS)]
            self.ax.scatter(
                xy[mine, 0],
                xy[mine, 1],
                s=sizes[mine],
                marker=marker,
                color=colour,
                alpha=0.75,
                linewidths=0,
                zorder=6.5 if self.view.on_line else 3,
                label=label if k < 8 else None,
                rasterized=len(xy) > 5000,
            )

    def links(self, links: tuple[Link, ...], colour: str, label: str) -> None:
        for k, link in enumerate(links):
            xy = self.view.xy([link.a, link.b])
            style = {
                "color": colour,
                "markerfacecolor": "white",
                "markeredgewidth": 2.2,
                "zorder": 6,
                "label": None if k else label,
            }
            if link.device.name == "elevator":
                self.line(xy, marker="s", markersize=11, linestyle="", **style)
                continue
            self.line(xy, marker="o", markersize=8, linewidth=4.5, **style)
            if link.one_way and link.length:
                arrow = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 26, "linewidth": 0}
                self.ax.annotate("", tuple(xy[0] * 0.42 + xy[1] * 0.58), tuple(xy[0]), arrowprops=arrow, zorder=7)

    def trip(self, trip: Trip, lane: float, label: str | None, **style: Any) -> None:
        """On a line, each trip runs in a lane of its own."""
        xy = self.view.xy([at for leg in trip.legs for at in leg.path])
        if self.view.on_line:  # each leg is a little higher, so that turning back shows
            xy[:, 1] = lane + 0.1 * np.repeat(np.arange(len(trip.legs)), 2)
            for leg, ends in zip(trip.legs, xy.reshape(-1, 2, 2), strict=True):
                if leg.mode == "ride":
                    self.ax.plot(*ends.T, color=LINK, linewidth=2.5, zorder=5.5)
            xy = np.concatenate([xy[:1] * (1, 0), xy, xy[-1:] * (1, 0)])
        self.line(xy, label=label, **style)

    def trips(self) -> None:
        plan, before = self.plan, self.plan._scene.worst_before
        aside = plan.objective == "mean"  # then the worst trips are not the point
        if before is not None and plan.links and not aside:
            label = f"Worst trip before, {words.duration(plan, before.time)}"
            self.trip(before, -1, label, color=BEFORE, linewidth=8, alpha=0.45, zorder=2)
        shown = plan.critical_trips[:_TRIPS]
        for k, trip in enumerate(shown):
            label = (
                f"Worst trip{'s' * (len(shown) > 1)}{' after' * bool(plan.links)}, {words.duration(plan, trip.time)}"
            )
            self.trip(
                trip,
                0.6 + 0.38 * k,
                None if k else label,
                color=AFTER,
                linewidth=1 if aside else 1.7,
                alpha=0.9,
                zorder=5,
            )

    def frame(self) -> list[Bbox]:
        """Set the view and the scale. Give the boxes that labels must keep out of."""
        ax, view, plan = self.ax, self.view, self.plan
        ax.set_yticks([])
        if view.on_line:
            ax.axhline(0, color=FAINT, linewidth=7, zorder=0)
            ax.spines[["left", "right", "top"]].set_visible(False)
            ax.margins(x=0.08)
            ax.set(ylim=(-1.5, 2.1), xlabel="Position" + f" ({plan.unit})" * bool(plan.unit))
            ax.ticklabel_format(axis="x", useOffset=False)
            ax.autoscale_view()
            return []
        ax.set_xticks([])
        ax.spines[:].set_color(FAINT)
        ax.margins(0.11)
        ax.set_aspect(view.units[1] / view.units[0], adjustable="datalim")
        ax.autoscale_view()
        ax.apply_aspect()
        across = float(np.ptp(ax.get_xlim())) * view.units[0]
        power = 10.0 ** math.floor(math.log10(across / 5))
        length = max(step * power for step in (1, 2, 5) if step * power <= across / 5 * (1 + 1e-9))
        ends = 0.03, 0.03 + length / across
        (bar,) = ax.plot(
            ends, [0.03, 0.03], color=INK, linewidth=1.6, marker="|", transform=ax.transAxes, scalex=False, scaley=False
        )
        text = ax.text(
            sum(ends) / 2,
            0.04,
            words.distance(plan, length),
            transform=ax.transAxes,
            ha="center",
            va="bottom",
            fontsize=9,
            color=INK,
        )
        return [bar.get_window_extent(), text.get_window_extent()]


def _level_order(name: str) -> tuple[float, str]:
    try:
        return float(name), name
    except ValueError:
        return math.inf, "" if name == "origin" else name


def titles(ax: Axes, title: str, subtitle: str) -> None:
    """Both are fitted to the width of the axes."""
    points = ax.get_window_extent().width * 72 / ax.figure.dpi
    subtitle = textwrap.fill(subtitle, max(20, int(points / 5.4)))
    size = min(13, 1.62 * points / len(title))
    ax.set_title(title, loc="left", fontsize=size, fontweight="bold", color=INK, pad=22 + 11 * subtitle.count("\n"))
    ax.annotate(subtitle, (0, 1), (0, 6), "axes fraction", "offset points", va="bottom", fontsize=9.5, color=MUTED)


def draw(plan: Outcome, ax: Axes) -> Axes:
    drawing = _Drawing(plan, ax)
    drawing.backdrop()
    drawing.places()
    drawing.links(plan.existing, EXISTING, f"Existing link{'s' * (len(plan.existing) > 1)}")
    if plan.links:
        drawing.links(plan.links, LINK, plan.links[0].device.name.capitalize() + "s" * (len(plan.links) > 1))
    drawing.trips()
    labels = [
        (drawing.view.xy([label.at])[0], words.place(label.label, label.name, short=True))
        for label in drawing.view.labels(_TRIPS)
    ]
    for at, _ in labels * (plan.objective == "worst"):
        ax.plot(*at, marker="o", markersize=7, color=AFTER, markeredgecolor="white", zorder=7)
    taken = drawing.frame()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        place_labels(ax, labels, np.concatenate(drawing.busy), taken)
    titles(ax, words.headline(plan), words.verdict(plan))
    entries = len(ax.get_legend_handles_labels()[1])
    columns = (4 if entries == 4 else 3) if ax.get_window_extent().width / ax.figure.dpi > 8 else 2
    drop = 36 * ax.figure.dpi / 72 / ax.get_window_extent().height * drawing.view.on_line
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
        text.set_parse_math(False)
    return ax
