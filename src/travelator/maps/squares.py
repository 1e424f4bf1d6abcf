"""Pedestrian squares, which people cross as they please."""

import numpy as np
import shapely

from travelator.maps.scale import Scale
from travelator.maps.streets import Streets
from travelator.model.arrays import to_xy
from travelator.model.polygons import rings_of
from travelator.model.types import Floats, Indices, Mask, Points, Shape, Shapes

_LEAST_MARGIN = 1e-9  # a share of the map's size, so that a walk may graze a corner


def cross_squares(streets: Streets, squares: Shapes, layers: Floats, scale: Scale) -> Streets:
    """Add the straight walks across each square. Its outline is among the streets already.

    A shortest walk enters where a street meets the square, and turns only at a reflex corner.
    """
    if not len(squares):
        return streets
    degrees = streets.degrees()
    lowest, highest = streets.layer_ranges()
    points = shapely.points(to_xy(streets.positions))
    tree = shapely.STRtree(points)

    margin = max(scale.rounding, _LEAST_MARGIN * scale.size)
    edges = [np.empty((0, 2), np.intp)]
    edge_layers = [np.empty(0)]
    for square, layer in zip(squares, layers, strict=True):
        with_margin = square.buffer(margin, join_style="mitre")
        shapely.prepare(with_margin)
        nodes = tree.query(with_margin, "covers")
        nodes = nodes[(lowest[nodes] <= layer) & (layer <= highest[nodes])]
        is_turn = np.isin(streets.positions[nodes], _reflex_corners(square))
        nodes = nodes[(degrees[nodes] != 2) | is_turn]
        inside = square.buffer(-margin, join_style="mitre")
        across = nodes[_pairs_in_sight(streets.positions[nodes], with_margin, inside)]
        edges.append(across)
        edge_layers.append(np.full(len(across), layer))
    return streets.with_straight_edges(np.concatenate(edges), np.concatenate(edge_layers))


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
