"""Candidates in a tree of boxes, each with four children.

Arrays for one depth of the tree have the axes (box, child, ...). At the last depth, a child is
one candidate.
"""

import math

import numpy as np

from travelator.model.halves import equal_patches
from travelator.model.types import Floats, Indices, Mask
from travelator.solvers.candidates.sightlines import count_allowed
from travelator.travel.links import LocalDevice
from travelator.travel.metric import Metric

CHILDREN = 4


class CandidateBoxes:
    """The tree over some nodes.

    Attributes:
        rows: the candidates in the order of the leaves. A few repeat, to fill the tree.
        nodes: the node of each leaf.
    """

    def __init__(self, metric: Metric, nodes: Indices, allowed: Mask | None) -> None:
        self.rows = equal_patches(metric.in_plane(nodes), (len(nodes) - 1).bit_length()).ravel()
        self.nodes = nodes[self.rows]
        self._is_repeat = np.ones(len(self.rows), dtype=bool)
        _, first_leaves = np.unique(self.rows, return_index=True)
        self._is_repeat[first_leaves] = False
        points = metric.in_plane(self.nodes)
        # A box is its least x and y, and then its greatest negated, so that all four are minima.
        corners = np.column_stack([points.real, points.imag, -points.real, -points.imag])
        self._boxes = _minima_by_depth(corners)
        self._allowed = allowed
        if allowed is not None:
            last_boxes = np.arange(0, len(self.rows), CHILDREN)
            self._allowed_sums = count_allowed(allowed, self.rows, last_boxes)

    def least_by_depth(self, table: Floats) -> list[Floats]:
        """From a row of times for each leaf, the least times of each box. It changes `table`."""
        table[self._is_repeat] = math.inf
        return _minima_by_depth(table)

    def gaps(self, depth: int, a: Indices, b: Indices, device: LocalDevice) -> tuple[Floats, Mask]:
        """The least length of a link between the children of some boxes, and if one can serve.

        Both have the axes (pair of boxes, child of a, child of b).
        """
        from_box = self._boxes[depth][a][:, :, None]
        to_box = self._boxes[depth][b][:, None]
        apart = np.maximum(from_box[..., :2] + to_box[..., 2:], to_box[..., :2] + from_box[..., 2:])
        apart = np.maximum(apart, 0)
        gaps = np.hypot(apart[..., 0], apart[..., 1])

        is_real = np.isfinite(gaps)
        can_serve = is_real & (gaps <= device.max_length)
        if device.is_elevator:
            can_serve &= np.eye(CHILDREN, dtype=bool)
        elif device.two_way:  # within one box, each pair of children is needed in one order only
            can_serve[a == b] = np.triu(can_serve[a == b])
        if self._allowed is not None:
            can_serve &= self._any_allowed(self._allowed, depth, a, b)
        return np.where(is_real, gaps, 0.0), can_serve

    def _any_allowed(self, allowed: Mask, depth: int, a: Indices, b: Indices) -> Mask:
        """Whether some link may join a child of one box to a child of the other."""
        children = np.arange(CHILDREN)
        from_child = (CHILDREN * a[:, None] + children)[:, :, None]
        to_child = (CHILDREN * b[:, None] + children)[:, None]
        below = len(self._boxes) - 1 - depth
        if not below:
            return allowed[
                self.rows.take(from_child, mode="clip"), self.rows.take(to_child, mode="clip")
            ]
        sums = self._allowed_sums
        top, bottom, left, right = (
            np.minimum(child * CHILDREN ** (below - 1), len(sums) - 1)
            for child in (from_child, from_child + 1, to_child, to_child + 1)
        )
        count = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
        return np.asarray(count > 0)


def _minima_by_depth(leaves: Floats) -> list[Floats]:
    """The least of each column under each child, from the root down."""
    depths: list[Floats] = []
    while not depths or len(leaves) > 1:
        missing = -len(leaves) % CHILDREN
        if missing:
            leaves = np.concatenate([leaves, np.full((missing, leaves.shape[1]), math.inf)])
        by_box = leaves.reshape(-1, CHILDREN, leaves.shape[1])
        depths.insert(0, by_box)
        leaves = by_box.min(axis=1)
    return depths
