"""A floor plan as a visibility graph. A shortest walk turns only at reflex corners, and is tangent there."""

import math

import numpy as np
import shapely

from ..model.polygons import rings
from ..model.types import Indices, Mask, Points, Shape, to_points, to_xy
from ..worst.graph import Graph
from .walls import in_sight


def _cross(u: Points, v: Points) -> Points:
    return (u.conj() * v).imag


class Indoors:
    """Nodes are the given points, then where they stand inside, then the reflex corners, then candidates."""

    def __init__(self, shape: Shape, points: Points) -> None:
        self.shape = shape = shapely.remove_repeated_points(shape)
        outline = rings(shape)
        self.corners = np.concatenate([ring[:-1] for ring in outline])
        self._size = float(max(np.ptp(self.corners.real), np.ptp(self.corners.imag)))
        # Walls stand a hair outside, so that a walk may graze a corner or follow a wall.
        hair = 1e-8 * self._size + 64 * float(np.spacing(np.abs(self.corners).max()))
        self._roomy = shape.buffer(hair, join_style="mitre")
        shapely.prepare(self._roomy)
        walls = rings(self._roomy)
        self._walls = np.concatenate([r[:-1] for r in walls]), np.concatenate([r[1:] for r in walls])

        back = np.concatenate([np.roll(ring[:-1], 1) for ring in outline]) - self.corners
        ahead = np.concatenate([ring[1:] for ring in outline]) - self.corners
        # Where two rings touch, a walk may pass through the point in any direction.
        _, which, counts = np.unique(self.corners, return_inverse=True, return_counts=True)
        touching = counts[which] > 1
        if len(outline) > 1:
            lines = [shapely.linestrings(to_xy(ring)) for ring in outline]
            near = shapely.STRtree(lines).query(shapely.points(to_xy(self.corners)), "dwithin", hair)[0]
            touching |= np.bincount(near, minlength=len(touching)) > 1
        turning = (_cross(back, ahead) > 0) | touching
        self._turns = self.corners[turning]
        self._back, self._ahead = ((way / np.abs(way) * ~touching)[turning] for way in (back, ahead))

        points, self.nodes = np.unique(points, return_inverse=True)
        self._stands = self.snap(points)
        self.snaps = np.abs(points - self._stands)[self.nodes]
        self._positions = np.concatenate([points, self._stands, self._turns])
        own = np.arange(len(points))
        tangent = self._tangent(self._turns)
        between = np.argwhere(in_sight(self._turns, self._turns, self._walls, np.triu(tangent & tangent.T, 1)))
        self._edges = np.concatenate(
            [np.column_stack([own, own + len(own)]), self._sights(self._stands, len(own)), between + 2 * len(own)]
        )

    def covers(self, points: Points) -> Mask:
        inside: Mask = shapely.intersects_xy(self._roomy, points.real, points.imag)
        return inside

    def snap(self, points: Points) -> Points:
        """The nearest points inside."""
        snapped, outside = points.copy(), ~shapely.intersects_xy(self.shape, points.real, points.imag)
        lines = shapely.shortest_line(self.shape, shapely.points(to_xy(points[outside])))
        snapped[outside] = to_points(shapely.get_coordinates(lines))[::2]
        return snapped

    def _tangent(self, points: Points) -> Mask:
        """For each point and reflex corner, whether the corner's two walls lie to one side of the line."""
        steps = self._turns - points[:, None]
        tangent: Mask = _cross(steps, self._back) * _cross(steps, self._ahead) >= -1e-9 * np.abs(steps) ** 2
        return tangent

    def _sights(self, points: Points, first: int) -> Indices:
        """Edges from new nodes, numbered from `first`, to the given points and the reflex corners."""
        targets = np.concatenate([self._stands, self._turns])
        wanted = np.hstack([np.ones((len(points), len(self._stands)), dtype=bool), self._tangent(points)])
        edges = np.argwhere(in_sight(points, targets, self._walls, wanted))
        edges += (first, len(self._stands))
        return edges

    def graph(self, candidates: Points) -> tuple[Graph, Indices]:
        """The graph with some candidates inside, and their nodes."""
        positions = np.concatenate([self._positions, candidates])
        edges = np.concatenate([self._edges, self._sights(candidates, len(self._positions))])
        graph = Graph(positions, edges, np.abs(np.diff(positions[edges]))[:, 0])
        return graph, len(self._positions) + np.arange(len(candidates))

    def straight(self, points: Points) -> Mask:
        """For each pair of points inside, whether the line between them stays inside."""
        clear = in_sight(points, points, self._walls, np.triu(np.ones((len(points), len(points)), dtype=bool)))
        return clear | clear.T


def grid(area: Shape, count: int) -> tuple[Points, float]:
    """About `count` points of a square grid in some polygons, and the grid's spacing."""
    x0, y0, x1, y1 = area.bounds
    spacing = max(math.sqrt(area.area / count), max(x1 - x0, y1 - y0) / 2000)
    points = (np.arange(x0 + spacing / 2, x1, spacing)[:, None] + 1j * np.arange(y0 + spacing / 2, y1, spacing)).ravel()
    shapely.prepare(area)
    return points[shapely.intersects_xy(area, points.real, points.imag)], spacing
