"""In the picture of a map with no new links: what was joined, left out and doubted in it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from travelator.model.types import Floats
from travelator.plan.record import PlanRecord, details_of
from travelator.report.map_view import MapView
from travelator.report.words import distance

_MOST_VECTOR_LINES = 20_000
_MOVES_LABELLED = 3
_MARKS_AT_FULL_SIZE = 30


class _Style(NamedTuple):
    label: str
    colour: str
    width: float = 1.0
    mark: str = ""  # for what is too small to see
    dashes: str = "solid"


STYLES = {
    "left_out": _Style("Left out", "#d0a5a0", width=0.7, dashes="dashed"),
    "islands": _Style("Islands, left out", "#be4bdb", width=1.6),
    "cut_off": _Style("Cut off", "#f08c00", width=1.6),
    "moved": _Style("Walk from a place", "#0ca678", width=1.2),
    "joins": _Style("Joined", "#2f9e44", mark="+"),
    "near_misses": _Style("Near misses", "#e03131", mark="o"),
    "dropped": _Style("Places left out", "#e03131", mark="x"),
}


def draw_findings(findings: Mapping[str, list[Floats]], ax: Axes) -> None:
    """Each is some lines in the map's coordinates."""
    for name, style in STYLES.items():
        lines = findings.get(name)
        if not lines:
            continue
        if style.mark:
            _draw_marks(np.array([line[0] for line in lines]), style, ax)
            continue
        drawn = LineCollection(lines, colors=style.colour, linewidths=style.width, zorder=1.5)
        drawn.set(label=style.label, linestyle=style.dashes)
        drawn.set_rasterized(len(lines) > _MOST_VECTOR_LINES)
        ax.add_collection(drawn, autolim=False)


def labels_of_longest_moves(plan: PlanRecord, view: MapView) -> list[tuple[Floats, str]]:
    """The distances of the places that are farthest from the streets or the building."""
    details = details_of(plan)
    moves = details.backdrop.get("moved", [])
    lengths = [float(np.abs(np.diff(details.projection.to_local(move))[0])) for move in moves]
    labels = []
    for row in np.argsort(lengths)[::-1][:_MOVES_LABELLED]:
        labels.append((view.xy(moves[row])[0], f"{distance(plan, lengths[row])} off"))
    return labels


def _draw_marks(xy: Floats, style: _Style, ax: Axes) -> None:
    ax.plot(
        *xy.T,
        linestyle="",
        marker=style.mark,
        markersize=9 if len(xy) <= _MARKS_AT_FULL_SIZE else 5,
        markerfacecolor="none",
        markeredgewidth=1.3,
        color=style.colour,
        label=f"{style.label} ({len(xy):,})",
        zorder=4,
    )
