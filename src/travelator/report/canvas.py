"""What pictures of plans and of sweeps share: the figure, its colours and its titles."""

import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

WIDTH = 9.0  # inches
POINTS_IN_AN_INCH = 72

INK = "#1f2933"
MUTED = "#66727f"
FAINT = "#c5ccd3"
NEW_LINK = "#d9480f"
EXISTING_LINK = "#5f3dc4"
BEFORE = "#f2b705"
AFTER = "#1864ab"

_TITLE_SIZE = 13  # points
_TITLE_SIZE_BY_WIDTH = 1.62  # a bold letter is about as wide as its size over this
_SUBTITLE_SIZE = 9.5
_SUBTITLE_LETTER_WIDTH = 5.4
_SUBTITLE_LINE_HEIGHT = 11


def new_figure(height: float, to_show: bool) -> Figure:
    """Only a figure to be shown goes through pyplot, which keeps it alive and may need a screen."""
    if to_show:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(WIDTH, height))
    figure = Figure(figsize=(WIDTH, height))
    FigureCanvasAgg(figure)
    return figure


def save_figure(ax: Axes, path: Path) -> None:
    """The format is that of the path's suffix."""
    assert isinstance(ax.figure, Figure)
    with quiet_about_glyphs():
        ax.figure.savefig(path, dpi=150, facecolor="white")


@contextmanager
def quiet_about_glyphs() -> Iterator[None]:
    """Matplotlib warns of each letter that it lacks. `labels.py` warns once for each name."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def add_titles(ax: Axes, title: str, subtitle: str) -> None:
    """Both are fitted to the width of the axes."""
    width = ax.get_window_extent().width * POINTS_IN_AN_INCH / ax.figure.dpi
    subtitle = textwrap.fill(subtitle, max(20, int(width / _SUBTITLE_LETTER_WIDTH)))
    ax.set_title(
        title,
        loc="left",
        fontsize=min(_TITLE_SIZE, _TITLE_SIZE_BY_WIDTH * width / len(title)),
        fontweight="bold",
        color=INK,
        pad=_SUBTITLE_LINE_HEIGHT * (2 + subtitle.count("\n")),
    )
    ax.annotate(
        subtitle,
        xy=(0, 1),
        xycoords="axes fraction",
        xytext=(0, 6),
        textcoords="offset points",
        va="bottom",
        fontsize=_SUBTITLE_SIZE,
        color=MUTED,
    )
