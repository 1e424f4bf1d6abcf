"""A binary tree of boxes over some points. The root is box 1, and box k holds 2k and 2k + 1."""

import math

import numpy as np

from travelator.model.types import TINY, Column, Floats, Indices, Points

_POINTS_IN_A_PATCH = 8


def in_halves(points: Points, depth: int) -> Indices:
    """An order in which each box is a run, and is halved across its longer side."""
    order = np.arange(len(points))
    for level in range(depth):
        starts = np.arange((1 << level) + 1) * len(points) >> level
        sizes = np.diff(starts)
        ordered = points[order]
        x, width = _along_runs(ordered.real, starts[:-1], sizes)
        y, height = _along_runs(ordered.imag, starts[:-1], sizes)
        along = np.where((width >= height).repeat(sizes), x, y)
        box_of = np.arange(1 << level).repeat(sizes)
        order = order[np.argsort(2 * box_of + along)]
    return order


def _along_runs(values: Floats, firsts: Indices, sizes: Indices) -> tuple[Floats, Floats]:
    """Each value on a scale from 0 to 1 within its run, and the span of each run."""
    lows = np.minimum.reduceat(values, firsts)
    spans = np.maximum.reduceat(values, firsts) - lows
    return (values - lows.repeat(sizes)) / (spans + TINY).repeat(sizes), spans


def equal_patches(points: Points, depth: int) -> Indices:
    """The points' rows in 2**depth patches, by (patch, point). A few repeat, to fill them."""
    size = math.ceil(len(points) / 2**depth) * 2**depth
    rows: Indices = np.arange(size) * len(points) // size
    return rows[in_halves(points[rows], depth)].reshape(2**depth, -1)


def in_patches(points: Points) -> Indices:
    """An order in which neighbours lie side by side."""
    return in_halves(points, depth=(len(points) // _POINTS_IN_A_PATCH).bit_length())


def over_boxes(extreme: np.ufunc, values: Column, starts: Indices) -> Column:
    """From a row for each point, one for each box. `starts` are those of the leaves' runs."""
    first = len(starts) - 1
    boxes = np.zeros((2 * first, values.shape[1]), values.dtype)
    boxes[first:] = values[starts[:-1]]
    for member in range(1, int(np.diff(starts).max())):
        extreme(
            boxes[first:],
            values[np.minimum(starts[:-1] + member, starts[1:] - 1)],
            out=boxes[first:],
        )
    while first > 1:
        children = boxes[first : 2 * first]
        first //= 2
        extreme(children[::2], children[1::2], out=boxes[first : 2 * first])
    return boxes
