"""The best link between many candidates for the mean trip: `gains.py`, run in several dives."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from travelator.model.arrays import to_xy
from travelator.model.halves import in_halves, over_boxes
from travelator.model.runs import in_threads
from travelator.model.types import Column, Indices
from travelator.solvers.candidates.sightlines import count_allowed
from travelator.solvers.mean.gains import MOST_CHOICES, Boxes, Dive, Riding, advance, new_dive
from travelator.solvers.mean.times import MeanTimes
from travelator.solvers.problem import Candidates, Problem
from travelator.travel.links import LocalLink

_DIVES = 2  # whatever the number of cores, so that the answer does not depend on it
_WORK_IN_A_ROUND = 4_000_000  # ways; then the dives share what they have found
_LARGEST_LEAF = 8
_DEPTH_OF_CHOICES = 4
_CANDIDATES_AT_ONCE = 8192  # whose times are gathered


class Dives:
    """Trips must be able to walk, and all be possible.

    Attributes:
        gain: that of the best link so far.
    """

    def __init__(self, problem: Problem, candidates: Candidates, trips: MeanTimes) -> None:
        device = problem.device
        self._device = device
        self._riding = Riding(
            float(device.delay), float(device.pace), float(device.max_length), device.two_way
        )
        self._boxes, self._nodes = _make_boxes(problem, candidates, trips)
        rows = np.column_stack([trips.a_rows.ravel(), trips.b_rows.ravel()]).astype(np.uint32)
        amounts = np.tile(np.column_stack([trips.before, trips.weights]), (len(trips.a_rows), 1))
        self._dives = [new_dive(rows, amounts, self._boxes) for _ in range(_DIVES)]
        self.gain = 0.0

    def search(self, factor: float, margin: float) -> Iterator[LocalLink | None]:
        """Until no link gains over `factor * gain + margin`. Each round may give a better one."""

        def go_on(dive: Dive) -> float:
            return advance(
                dive, self._boxes, self._riding, self.gain, factor, margin, _WORK_IN_A_ROUND
            )

        _start(self._dives[0], 1, 1)
        while busy := [dive for dive in self._dives if dive.size[0]]:
            gains = in_threads(go_on, busy)
            link = None
            if max(gains) > self.gain:
                self.gain = max(gains)
                ends = busy[gains.index(self.gain)].link - len(self._boxes.most)
                a, b = self._nodes[ends].tolist()
                link = LocalLink(a, b, self._device)
            self._share_out()
            yield link

    def _share_out(self) -> None:
        """A dive that is done takes the largest pair that another has left."""
        for idle in (dive for dive in self._dives if not dive.size[0]):
            busiest = max(self._dives, key=lambda dive: int(dive.size[0]))
            if busiest.size[0] > 1:
                _start(idle, *busiest.stack[0, :2].tolist())
                busiest.stack[:-1] = busiest.stack[1:]
                busiest.size[0] -= 1


def _start(dive: Dive, a: int, b: int) -> None:
    dive.stack[0] = (a, b, 0)
    dive.size[0] = 1


def _make_boxes(
    problem: Problem, candidates: Candidates, trips: MeanTimes
) -> tuple[Boxes, Indices]:
    """Also the candidates' nodes, in the order of the leaves."""
    count = len(candidates.nodes)
    depth = ((count - 1) // _LARGEST_LEAF).bit_length()
    first_leaf, first_candidate = 1 << depth, 2 << depth
    order = in_halves(problem.metric.in_plane(candidates.nodes), depth)
    nodes = candidates.nodes[order]
    starts = np.arange(first_leaf + 1) * count >> depth  # of the candidates in each leaf

    least = np.empty((first_candidate + count, trips.row_count))
    for first in range(0, count, _CANDIDATES_AT_ONCE):
        own = nodes[first : first + _CANDIDATES_AT_ONCE, None]
        table = trips.table(partial(problem.metric.walks, ends=own))
        # No trip gains by a longer time, and an infinite one would spoil the sums.
        least[first_candidate + first :][: len(own)] = np.minimum(table, trips.before.max())
    least[:first_candidate] = over_boxes(np.minimum, least[first_candidate:], starts)
    most = over_boxes(np.maximum, least[first_candidate:], starts)

    xy = to_xy(problem.metric.in_plane(nodes))
    extents = _with_extents(xy, xy, starts)
    leaf_of = np.repeat(np.arange(first_leaf), np.diff(starts))[:, None]
    leaves = _with_extents(leaf_of, leaf_of + 1, starts)

    allowed, sums = np.empty((0, 0), dtype=bool), np.empty((0, 0), dtype=np.int32)
    if candidates.allowed is not None:
        allowed = np.ascontiguousarray(candidates.allowed[order][:, order])
        sums = count_allowed(allowed, np.arange(count), starts[:-1])
    choices = _choices(first_candidate + starts[leaves[:first_candidate]], depth)
    return Boxes(least, most, extents, choices, leaves, allowed, sums), nodes


def _with_extents(lows: Column, highs: Column, starts: Indices) -> Column:
    """Those of each box, and then those of the candidates."""
    of_boxes = [over_boxes(np.minimum, lows, starts), over_boxes(np.maximum, highs, starts)]
    return np.block([of_boxes, [lows, highs]])


def _choices(candidates_of_box: Indices, depth: int) -> Indices:
    """A box's own candidates if they are few, and else its boxes some way down."""
    boxes = np.arange(len(candidates_of_box))
    depths = np.log2(np.maximum(boxes, 1)).astype(np.intp)
    down = np.minimum(depth - depths, _DEPTH_OF_CHOICES)
    below = np.column_stack([boxes << down, (boxes + 1) << down])
    return np.where(np.diff(candidates_of_box) <= MOST_CHOICES, candidates_of_box, below)
