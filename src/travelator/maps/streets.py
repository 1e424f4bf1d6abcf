"""Streets as nodes and straight edges."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from travelator.model.arrays import to_points, to_xy
from travelator.model.types import Floats, Indices, Mask, Points, Shapes


class Streets(NamedTuple):
    """Mending only adds nodes, so a node keeps its number."""

    positions: Points
    heights: Floats  # of each node, or NaN
    edges: Indices  # a tail and a head each
    lengths: Floats
    layers: Floats  # of each edge; they differ between a bridge and what it crosses

    def degrees(self) -> Indices:
        """How many other nodes each node has an edge to."""
        tails, heads = np.sort(self.edges, axis=1).T
        size = len(self.positions)
        pairs = np.unique((tails * size + heads)[tails != heads])
        return np.bincount(np.concatenate(np.divmod(pairs, size)), minlength=size)

    def layer_ranges(self) -> tuple[Floats, Floats]:
        """The lowest and the highest layer that meet at each node."""
        lowest = np.full(len(self.positions), np.inf)
        highest = -lowest
        np.minimum.at(lowest, self.edges, self.layers[:, None])
        np.maximum.at(highest, self.edges, self.layers[:, None])
        return lowest, highest

    def parts(self) -> Indices:
        """For each node, the number of its connected part."""
        size = len(self.positions)
        tails, heads = self.edges.T
        matrix = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
        _, parts = connected_components(matrix, directed=False)
        return parts.astype(np.intp)

    def segments(self) -> Shapes:
        """Each edge as a line."""
        return np.asarray(shapely.linestrings(to_xy(self.positions[self.edges])))

    def with_straight_edges(self, edges: Indices, layers: Floats) -> "Streets":
        """With some more edges, each as long as it is drawn."""
        tails, heads = self.positions[edges].T
        return self._replace(
            edges=np.concatenate([self.edges, edges]),
            lengths=np.concatenate([self.lengths, np.abs(heads - tails)]),
            layers=np.concatenate([self.layers, layers]),
        )

    def only_edges(self, kept: Mask) -> "Streets":
        """With some of the edges, and all the nodes."""
        return self._replace(
            edges=self.edges[kept], lengths=self.lengths[kept], layers=self.layers[kept]
        )

    def split(self, edges: Indices, shares: Floats) -> tuple["Streets", Indices]:
        """Cut edges at some shares of the way along them. Also gives the node at each cut."""
        size = len(self.positions)
        tails, heads = self.edges[edges].T
        nodes = np.where(shares == 0, tails, heads)
        is_inner = (shares > 0) & (shares < 1)
        # As complex numbers, the cuts sort by their edges and then along them.
        cuts, which = np.unique((edges + 1j * shares)[is_inner], return_inverse=True)
        nodes[is_inner] = size + which
        cut_edges = cuts.real.astype(np.intp)
        cut_shares = cuts.imag

        def along(values: Points) -> Points:
            at_tails, at_heads = values[self.edges[cut_edges]].T
            return np.concatenate([values, at_tails + cut_shares * (at_heads - at_tails)])

        # Every edge's stops in order: its tail, its cuts and its head.
        every_edge = np.arange(len(self.edges))
        stop_edges = np.concatenate([every_edge, cut_edges, every_edge])
        stop_shares = np.concatenate([0 * every_edge, cut_shares, 0 * every_edge + 1])
        stops = np.concatenate([self.edges[:, 0], size + np.arange(len(cuts)), self.edges[:, 1]])
        order = np.lexsort((stop_shares, stop_edges))
        is_piece = np.diff(stop_edges[order]) == 0
        starts = order[:-1][is_piece]
        ends = order[1:][is_piece]
        streets = Streets(
            along(self.positions),
            along(self.heights),
            np.column_stack([stops[starts], stops[ends]]),
            self.lengths[stop_edges[starts]] * (stop_shares[ends] - stop_shares[starts]),
            self.layers[stop_edges[starts]],
        )
        return streets, nodes


class Linework(NamedTuple):
    """Lines, taken apart into nodes and edges. The nodes are in order of x, and then of y."""

    xy: Floats
    heights: Floats
    edges: Indices
    line_of_edge: Indices
    is_line_end: Mask


def take_apart(lines: Shapes, vertex_keys: Floats | None = None) -> Linework:
    """Vertices are one node if they share their position, their height and any key."""
    parts, line_of_part = shapely.get_parts(lines, return_index=True)
    vertices, part_of_vertex = shapely.get_coordinates(parts, include_z=True, return_index=True)
    x, y, z = vertices.T
    if vertex_keys is None:
        vertex_keys = np.zeros(len(vertices))
    identities = np.array([vertex_keys, np.nan_to_num(z, nan=np.inf), y, x])
    order = np.lexsort(identities)
    in_order = identities[:, order]
    is_first = np.append(True, (in_order[:, 1:] != in_order[:, :-1]).any(axis=0))
    node_of_vertex = np.empty(len(vertices), np.intp)
    node_of_vertex[order] = np.cumsum(is_first) - 1
    nodes = vertices[order[is_first]]

    goes_on = np.append(part_of_vertex[:-1] == part_of_vertex[1:], False)
    tails = np.flatnonzero(goes_on)
    is_line_end = np.zeros(len(nodes), dtype=bool)
    is_line_end[node_of_vertex[~goes_on | ~np.roll(goes_on, 1)]] = True
    return Linework(
        xy=np.ascontiguousarray(nodes[:, :2]),
        heights=nodes[:, 2],
        edges=np.column_stack([node_of_vertex[tails], node_of_vertex[tails + 1]]),
        line_of_edge=line_of_part[part_of_vertex[tails]],
        is_line_end=is_line_end,
    )


def flat_streets(linework: Linework) -> Streets:
    """Local lines as they are drawn, all on one layer."""
    positions = to_points(linework.xy)
    tails, heads = positions[linework.edges].T
    lengths = np.abs(heads - tails)
    return Streets(positions, linework.heights, linework.edges, lengths, np.zeros(len(lengths)))
