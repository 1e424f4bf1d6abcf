"""Put labels on a picture so that none overlaps another, and few hide anything."""

import logging
import math

import numpy as np
from matplotlib import font_manager, patheffects, rcParams
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from ..model.types import Floats
from .view import INK, MUTED

_TURNS = [math.pi * k / 4 for k in (1, 3, 7, 5, 0, 4, 2, 6)]


def _families(text: str) -> list[str]:
    """The usual font, then any installed one that has the characters that it lacks."""

    def lacking(path: str) -> set[str]:
        font = font_manager.get_font(path)
        return {char for char in text if not font.get_char_index(ord(char))}

    families, missing = list(rcParams["font.family"]), lacking(font_manager.findfont(font_manager.FontProperties()))
    for font in font_manager.fontManager.ttflist if missing else []:
        if "Last Resort" not in font.name and missing - (still := lacking(font.fname)):
            families, missing = [*families, font.name], missing & still
    if missing:
        logging.getLogger("travelator").warning(f"No installed font can draw {text}. The HTML report shows any script.")
    return families


def place_labels(ax: Axes, labels: list[tuple[Floats, str]], busy: Floats, taken: list[Bbox]) -> None:
    """`busy` holds points that should stay visible, and `taken` boxes in use. A label with no room is dropped."""
    pixels, busy, frame = ax.figure.dpi / 72, ax.transData.transform(busy), ax.get_window_extent()
    for at, text in labels:
        note = ax.annotate(
            text,
            (at[0], at[1]),
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=9.5,
            color=INK,
            parse_math=False,
            family=_families(text),
            zorder=9,
        )
        note.set_path_effects([patheffects.withStroke(linewidth=3, foreground="white")])
        box = note.get_window_extent().padded(2 * pixels)
        options: list[tuple[float, int, int, Floats, Bbox]] = []
        for reach in (4, 16, 32):
            for turn in _TURNS:
                way = np.array([math.cos(turn), math.sin(turn)])
                shift = way * reach * pixels + np.round(way) * box.size / 2
                moved = box.translated(*shift)
                if frame.contains(*moved.p0) and frame.contains(*moved.p1) and not moved.count_overlaps(taken):
                    options.append((moved.count_contains(busy) + reach / 4, len(options), reach, shift, moved))
        if not options:
            note.remove()
            continue
        _, _, reach, shift, moved = min(options)
        note.xyann = tuple(shift / pixels)
        taken.append(moved)
        if reach > 4:
            start = ax.transData.transform(at)
            line = ax.transData.inverted().transform([start, np.clip(start, moved.p0, moved.p1)])
            ax.plot(*line.T, color=MUTED, linewidth=0.6, zorder=8, scalex=False, scaley=False)
