"""Floors above each other: one visibility graph for each level. This imports Shapely."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from travelator.model.levels import Level
from travelator.model.types import Floats, Indices, Points, Shape
from travelator.travel.level_graph import LevelGraph, Step
from travelator.travel.min_plus import least_by_edges
from travelator.travel.passages import Kind, all_passages, walks_between
from travelator.travel.visibility import VisibilityGraph


class Sights(NamedTuple):
    """Straight walks between some spots and the nodes that they see, in the order of the spots."""

    pairs: Indices  # of a spot and a node
    lengths: Floats


class StackedFloors:
    """The walks on each level among some points, which need not lie inside themselves.

    Attributes:
        floors: by their levels, from the lowest.
        positions: of the nodes of all the levels.
        levels: likewise.
        walks: the passages between those.
        nodes: the node of each point that was given.
        feet: where each stands inside.
    """

    def __init__(self, shapes: Mapping[Level, Shape], points: Points, levels: Floats) -> None:
        self.floors = {
            level: VisibilityGraph(shapes[level], points[levels == level])
            for level in sorted(shapes)
        }
        sizes = [len(floor.positions) for floor in self.floors.values()]
        self._first_nodes = dict(zip(self.floors, np.cumsum([0, *sizes]).tolist(), strict=False))
        self.positions = np.concatenate([floor.positions for floor in self.floors.values()])
        self.levels = np.repeat(np.array(list(self.floors), dtype=float), sizes)
        self.nodes = np.empty(len(points), dtype=np.intp)
        self.feet = np.empty_like(points)
        walks = []
        for level, floor in self.floors.items():
            self.nodes[levels == level] = self._first_nodes[level] + floor.nodes
            self.feet[levels == level] = floor.feet
            tails, heads = floor.positions[floor.edges].T
            walks.append(walks_between(self._first_nodes[level] + floor.edges, abs(heads - tails)))
        self.walks = all_passages(walks)

    def with_spots(self, graph: LevelGraph, points: Points, levels: Floats) -> GraphWithSpots:
        """A graph on these nodes, with some more points inside as its last nodes."""
        among = np.full((len(points), len(points)), math.inf)
        pairs = [np.empty((0, 2), np.intp)]
        for level, floor in self.floors.items():
            rows = np.flatnonzero(levels == level)
            own = points[rows]
            lengths = np.abs(own[:, None] - own)
            among[np.ix_(rows, rows)] = np.where(floor.see_each_other(own), lengths, math.inf)
            spots, nodes = floor.sights_from(own).T
            pairs.append(np.column_stack([rows[spots], self._first_nodes[level] + nodes]))
        np.fill_diagonal(among, 0)
        seen = np.concatenate(pairs)
        seen = seen[np.argsort(seen[:, 0], kind="stable")]
        sights = Sights(seen, np.abs(points[seen[:, 0]] - self.positions[seen[:, 1]]))
        return GraphWithSpots(graph, points, levels, sights, among)


class GraphWithSpots(LevelGraph):
    """A shortest walk never turns at a spot. So the spots share the trees of the graph below."""

    def __init__(
        self, below: LevelGraph, points: Points, levels: Floats, sights: Sights, among: Floats
    ) -> None:
        super().__init__(
            np.concatenate([below.positions, points]),
            np.concatenate([below.levels, levels]),
            below.passages.only(np.empty(0, np.intp)),
            below.is_on_foot,
        )
        self.first_spot = len(below.positions)
        self._below = below
        self._sights = sights
        self._among = among

    def steps(self, start: int, end: int) -> list[Step]:
        first = self.first_spot
        if min(start, end) >= first:
            straight = self._among[start - first, end - first]
            if straight <= self.walk(start, end):
                return [Step(start, end, Kind.WALK, float(straight))]
        if end >= first:
            nodes, lengths = self._seen_from(end)
            best = (self.tree(start)[nodes] + lengths).argmin()
            last = Step(int(nodes[best]), end, Kind.WALK, float(lengths[best]))
            return [*self.steps(start, last.tail), last]
        if start >= first:
            nodes, lengths = self._seen_from(start)
            best = (lengths + self._below.walks(nodes, end)).argmin()
            lead = Step(start, int(nodes[best]), Kind.WALK, float(lengths[best]))
            return [lead, *self._below.steps(lead.head, end)]
        return self._below.steps(start, end)

    def _make_twin(self) -> Self:
        below = self._below.measuring(not self.is_on_foot)
        spots = slice(self.first_spot, None)
        own = (self.positions[spots], self.levels[spots], self._sights, self._among)
        return type(self)(below, *own)

    def _grow_tree(self, root: int) -> Floats:
        if root < self.first_spot:
            to_nodes = self._below.tree(root)
            to_spots = np.full(len(self._among), math.inf)
        else:
            to_nodes = np.full(self.first_spot, math.inf)
            to_spots = self._among[root - self.first_spot].copy()
            for node, length in zip(*self._seen_from(root), strict=True):
                np.minimum(to_nodes, length + self._below.tree(int(node)), out=to_nodes)
        by_nodes = least_by_edges(to_nodes, *self._sights, len(to_spots))
        return np.concatenate([to_nodes, np.minimum(to_spots, by_nodes)])

    def _seen_from(self, node: int) -> tuple[Indices, Floats]:
        spot = node - self.first_spot
        spots, nodes = self._sights.pairs.T
        own = slice(*np.searchsorted(spots, [spot, spot + 1]))
        return nodes[own], self._sights.lengths[own]
