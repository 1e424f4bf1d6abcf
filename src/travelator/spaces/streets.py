"""A street network, with places joined to the nearest point of an edge."""

from typing import NamedTuple

import numpy as np
import shapely

from ..model.types import Floats, Indices, Points, to_xy
from ..worst.graph import Graph


class Joined(NamedTuple):
    """A graph, and for each of some points its node and how far it was from the space."""

    graph: Graph
    nodes: Indices
    snaps: Floats


def join(positions: Points, edges: Indices, lengths: Floats, points: Points) -> Joined:
    """The network's nodes keep their numbers. Equal points share a node."""
    if not len(points):
        return Joined(Graph(positions, edges, lengths), np.empty(0, np.intp), np.empty(0))
    # Points on one street must meet on one edge, so keep only the shortest of twins.
    order = np.argsort(lengths, kind="stable")
    edges, first = np.unique(np.sort(edges[order], axis=1), axis=0, return_index=True)
    lengths = lengths[order][first]
    points, which = np.unique(points, return_inverse=True)
    tree = shapely.STRtree(shapely.linestrings(to_xy(positions[edges])))
    edge = tree.query_nearest(shapely.points(to_xy(points)), all_matches=False)[1]
    tails, steps = positions[edges[edge, 0]], np.diff(positions[edges[edge]])[:, 0]
    shares = np.clip(((points - tails) * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-300), 0, 1)
    shares[points == positions[edges[edge, 1]]] = 1  # a place on a node is there exactly
    feet = np.where(shares == 1, positions[edges[edge, 1]], tails + shares * steps)
    snaps = np.abs(points - feet)

    foot = len(positions) + np.arange(len(points))
    own = foot + len(points)
    order = np.lexsort((shares, edge))
    next_to = edge[order[1:]] == edge[order[:-1]]
    a, b = order[:-1][next_to], order[1:][next_to]
    new = [
        (edges[edge, 0], foot, shares * lengths[edge]),
        (foot, edges[edge, 1], (1 - shares) * lengths[edge]),
        (foot[a], foot[b], (shares[b] - shares[a]) * lengths[edge[a]]),
        (foot, own, snaps),
    ]
    graph = Graph(
        np.concatenate([positions, feet, points]),
        np.concatenate([edges, *(np.column_stack(part[:2]) for part in new)]),
        np.concatenate([lengths, *(part[2] for part in new)]),
    )
    return Joined(graph, own[which], snaps[which])
