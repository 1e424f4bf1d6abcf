"""Pedestrian squares, which people cross as they please."""

import numpy as np
import shapely

from travelator.maps.scale import Scale
from travelator.maps.streets import Streets
from travelator.model.arrays import sample_step, to_xy
from travelator.model.polygons import covers, rings_of
from travelator.model.types import Floats, Indices, Mask, Points, Shape, Shapes

_LEAST_MARGIN = 1e-9  # a share of the map's size, so that a walk may graze a corner
# In a square of more nodes, walks run only between its entrances, its turns and a few others.
_MOST_NODES = 150
_NODES_SAMPLED = 20


def cross_squares(
    streets: Streets, squares: Shapes, layers: Floats, points: Points, scale: Scale
) -> tuple[Streets, Mask]:
    """Add the straight walks across each square, and say which edges they are.

    A square's outline is among the streets already. The `points` are to be joined later, and
    those that stand in a square, or nearest to one, get a node there.
    """
    if not len(squares):
        return streets, np.zeros(len(streets.edges), dtype=bool)
    margin = max(scale.rounding, _LEAST_MARGIN * scale.size)
    streets, stands = _with_nodes_for(np.unique(points), streets, squares, margin)
    is_entrance = streets.degrees() != 2
    is_entrance[stands] = True
    lowest, highest = streets.layer_ranges()
    has_no_edge = np.isinf(lowest)
    tree = shapely.STRtree(shapely.points(to_xy(streets.positions)))

    edges = []
    for square, layer in zip(squares, layers, strict=True):
        with_margin = square.buffer(margin, join_style="mitre")
        shapely.prepare(with_margin)
        nodes = tree.query(with_margin, "covers")
        nodes = nodes[has_no_edge[nodes] | ((lowest[nodes] <= layer) & (layer <= highest[nodes]))]
        if len(nodes) > _MOST_NODES:
            is_turn = np.isin(streets.positions[nodes], _reflex_corners(square))
            is_turn[:: sample_step(len(nodes), _NODES_SAMPLED)] = True
            nodes = nodes[is_entrance[nodes] | is_turn]
        inside = square.buffer(-margin, join_style="mitre")
        edges.append(nodes[_pairs_in_sight(streets.positions[nodes], with_margin, inside)])

    edge_layers = np.repeat(layers, list(map(len, edges)))
    crossed = streets.with_straight_edges(np.concatenate(edges), edge_layers)
    return crossed, np.arange(len(crossed.edges)) >= len(streets.edges)


def _with_nodes_for(
    points: Points, streets: Streets, squares: Shapes, margin: float
) -> tuple[Streets, Indices]:
    """A node for each point inside a square, and for each foot on a square's outline."""
    ground = shapely.union_all(squares)
    is_inside = covers(ground.buffer(-margin), points)
    outside = shapely.points(to_xy(points[~is_inside]))
    segments = streets.segments()
    _, edges = shapely.STRtree(segments).query_nearest(outside, all_matches=False)
    is_by_square = (
        shapely.distance(ground, outside) <= shapely.distance(segments[edges], outside) + margin
    )
    edges = edges[is_by_square]
    along = shapely.line_locate_point(segments[edges], outside[is_by_square])
    shares = np.divide(along, shapely.length(segments[edges]), out=0 * along, where=along > 0)
    streets, feet = streets.split(edges, np.clip(shares, 0, 1))

    inner = len(streets.positions) + np.arange(is_inside.sum())
    streets = streets._replace(
        positions=np.concatenate([streets.positions, points[is_inside]]),
        heights=np.concatenate([streets.heights, np.full(len(inner), np.nan)]),
    )
    return streets, np.concatenate([feet, inner])


def _reflex_corners(square: Shape) -> Points:
    corners = [np.empty(0, complex)]
    for ring in rings_of(shapely.remove_repeated_points(square)):
        sides = np.diff(ring)
        turns_right = (np.roll(sides, 1).conj() * sides).imag < 0
        corners.append(ring[:-1][turns_right])
    return np.concatenate(corners)


def _pairs_in_sight(points: Points, with_margin: Shape, inside: Shape) -> Indices:
    """Without the pairs whose line only follows the outline."""
    pairs = np.column_stack(np.triu_indices(len(points), 1))
    lines = shapely.linestrings(to_xy(points[pairs]))
    in_sight: Mask = shapely.covers(with_margin, lines)
    in_sight[in_sight] = shapely.intersects(inside, lines[in_sight])
    return pairs[in_sight]
