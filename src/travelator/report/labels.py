"""Put labels on a picture so that none overlaps another, and few hide anything."""

import math

import numpy as np
from matplotlib import font_manager, patheffects
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from ..model.types import Floats
from . import words
from .view import INK, MUTED, Label

_TURNS = [math.pi * k / 4 for k in (1, 3, 7, 5, 0, 4, 2, 6)]


def printable(label: Label) -> str:
    """The name, or the id if the font lacks the name's script."""
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    texts = words.place(label.label, label.name, short=True), words.place(label.label, short=True)
    return next((text for text in texts if all(font.get_char_index(ord(char)) for char in text)), texts[0])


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
