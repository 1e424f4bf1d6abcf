"""A street network as a graph, with points joined to the nearest spot on an edge."""

from typing import NamedTuple

import numpy as np
import shapely

from travelator.model.arrays import to_xy
from travelator.model.types import TINY, Floats, Indices, Points
from travelator.travel.graph import Graph


class JoinedStreets(NamedTuple):
    """A graph, and for each of some points its node and the nearest spot on a street."""

    graph: Graph
    nodes: Indices
    feet: Points


class _Feet(NamedTuple):
    """For each of some points, the nearest spot on a street."""

    edges: Indices
    shares: Floats  # of the way from the edge's tail to its head
    positions: Points


def join_points(
    positions: Points, edges: Indices, lengths: Floats, points: Points
) -> JoinedStreets:
    """Give each distinct point a node, and another at its foot. Old nodes keep their numbers."""
    if not len(points):
        return JoinedStreets(Graph(positions, edges, lengths), np.empty(0, np.intp), points)
    edges, lengths = _without_twins(edges, lengths)
    points, which = np.unique(points, return_inverse=True)
    feet = _nearest_feet(positions, edges, points)
    snaps = np.abs(points - feet.positions)
    foot_nodes = len(positions) + np.arange(len(points))
    point_nodes = foot_nodes + len(points)

    tails, heads = edges[feet.edges].T
    street_lengths = lengths[feet.edges]
    behind, ahead = _neighbours_on_an_edge(feet)
    between_neighbours = (feet.shares[ahead] - feet.shares[behind]) * street_lengths[behind]
    new_edges = [
        (tails, foot_nodes, feet.shares * street_lengths),
        (foot_nodes, heads, (1 - feet.shares) * street_lengths),
        (foot_nodes[behind], foot_nodes[ahead], between_neighbours),
        (foot_nodes, point_nodes, snaps),
    ]
    new_tails, new_heads, new_lengths = map(np.concatenate, zip(*new_edges, strict=True))
    graph = Graph(
        np.concatenate([positions, feet.positions, points]),
        np.concatenate([edges, np.column_stack([new_tails, new_heads])]),
        np.concatenate([lengths, new_lengths]),
    )
    return JoinedStreets(graph, point_nodes[which], feet.positions[which])


def _without_twins(edges: Indices, lengths: Floats) -> tuple[Indices, Floats]:
    """The shortest edge between each two nodes, so that points on one street meet on one edge."""
    order = np.argsort(lengths, kind="stable")
    edges, first = np.unique(np.sort(edges[order], axis=1), axis=0, return_index=True)
    return edges, lengths[order][first]


def _nearest_feet(positions: Points, edges: Indices, points: Points) -> _Feet:
    tree = shapely.STRtree(shapely.linestrings(to_xy(positions[edges])))
    _, nearest = tree.query_nearest(shapely.points(to_xy(points)), all_matches=False)
    tails, heads = positions[edges[nearest]].T
    steps = heads - tails
    along = ((points - tails) * steps.conj()).real / np.maximum(np.abs(steps) ** 2, TINY)
    shares = np.clip(along, 0, 1)
    shares[points == heads] = 1  # a place on a node is there exactly
    return _Feet(nearest, shares, np.where(shares == 1, heads, tails + shares * steps))


def _neighbours_on_an_edge(feet: _Feet) -> tuple[Indices, Indices]:
    """The pairs of feet that follow each other along one edge."""
    order = np.lexsort((feet.shares, feet.edges))
    behind = order[:-1]
    ahead = order[1:]
    same_edge = feet.edges[behind] == feet.edges[ahead]
    return behind[same_edge], ahead[same_edge]
