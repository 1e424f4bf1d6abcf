"""A floor plan as a visibility graph.

A shortest walk turns only at reflex corners, and is tangent to the walls there. So the graph
needs only those corners, and only the lines of sight that are tangent at them.
"""

from functools import cached_property

import numpy as np
import shapely

from travelator.model.arrays import to_xy
from travelator.model.polygons import corners_of, covers, rings_of
from travelator.model.runs import runs_of
from travelator.model.types import Floats, Indices, Mask, Points, Shape, Singles
from travelator.travel.clearance import clear_of
from travelator.travel.graph import Graph
from travelator.travel.grown_graphs import GraphWithCandidates, GraphWithEnds
from travelator.travel.min_plus import least_sums, shorten
from travelator.travel.scene import Targets, in_the_open, make_scene, walls_of
from travelator.travel.sight import in_sight, sights

# Walls stand this share of the building's size outside their true place, and some units of
# rounding more, so that a walk may graze a corner or follow a wall.
_WALL_MARGIN = 1e-8
_WALL_MARGIN_IN_ULPS = 64

_ROOTS_AT_ONCE = 128
_MOST_TURNS_IN_ANY_TABLE = 3000


class VisibilityGraph:
    """The shortest walks inside `shape` among some points, which need not lie inside themselves.

    The nodes are, in order: the distinct points, where each stands inside, and the turns.

    Attributes:
        nodes: the node of each point that was given.
        feet: where each stands inside.
        positions: of all the nodes.
        edges: the pairs of nodes between which people walk straight.
    """

    def __init__(self, shape: Shape, points: Points) -> None:
        self.shape = shapely.remove_repeated_points(shape)
        rings = rings_of(self.shape)
        self.corners = np.concatenate([ring[:-1] for ring in rings])
        margin = _wall_margin(self.corners)
        self._with_margin = self.shape.buffer(margin, join_style="mitre")
        shapely.prepare(self._with_margin)
        self._turns = _find_turns(rings, margin)

        distinct, self.nodes = np.unique(points, return_inverse=True)
        self._stands = self.snap(distinct)
        self.feet = self._stands[self.nodes]
        self.positions = np.concatenate([distinct, self._stands, self._turns.points])
        self._targets = Targets(*map(np.append, in_the_open(self._stands), self._turns))
        self._scene = make_scene(walls_of(self._with_margin), self._targets.points)
        self.edges = self._own_edges()

    def covers(self, points: Points) -> Mask:
        """Which points lie inside, or on a wall."""
        return covers(self._with_margin, points)

    def snap(self, points: Points) -> Points:
        """The nearest points inside."""
        outside = ~covers(self.shape, points)
        lines = shapely.shortest_line(self.shape, shapely.points(to_xy(points[outside])))
        snapped = points.copy()
        snapped[outside] = corners_of(lines)[::2]  # each line starts on the shape
        return snapped

    def see_each_other(self, points: Points) -> Mask:
        """For each pair of points inside, whether the line between them stays inside."""
        each_pair_once = np.triu(np.ones((len(points), len(points)), dtype=bool))
        clear = in_sight(points, points, self._scene, each_pair_once)
        return clear | clear.T

    def keep_clear(self, starts: Points, ends: Points, clearance: float, wanted: Mask) -> Mask:
        """Which `wanted` lines stay inside, and keep the clearance that their two ends keep.

        Between its ends, a line comes nearest to the walls at a corner that juts out.
        """
        clear = in_sight(starts, ends, self._scene, wanted)
        if not clearance:
            return clear
        return clear_of(starts, ends, self._turns.points, clearance, clear)

    def sights_from(self, points: Points) -> Indices:
        """Pairs of a point inside, and a node to which a shortest walk may go straight from it."""
        from_first = np.zeros(len(points), np.intp)
        pairs = sights(in_the_open(points), self._targets, self._scene, from_first)
        pairs[:, 1] += len(self._stands)
        return pairs

    @cached_property
    def graph(self) -> Graph:
        """Of the nodes and the edges."""
        tails, heads = self.positions[self.edges].T
        return Graph(self.positions, self.edges, np.abs(heads - tails))

    def with_candidates(self, candidates: Points) -> tuple[Graph, Indices]:
        """The graph with some more points inside as its last nodes, and those nodes.

        Walks to the old nodes are right, but not those between two of the new ones.
        """
        pairs = self.sights_from(candidates)
        lengths = np.abs(candidates[pairs[:, 0]] - self.positions[pairs[:, 1]])
        graph = GraphWithCandidates(self.graph, candidates, pairs, lengths)
        return graph, len(self.positions) + np.arange(len(candidates))

    def with_loose_ends(self, ends: Points) -> tuple[Graph, Indices, Points]:
        """The graph with a few more points that need not lie inside.

        Also gives the node of each, and where it stands inside.
        """
        given = self.positions[: len(self._stands)]
        graph = self.graph
        is_new = ~np.isin(ends, given)
        nodes = np.searchsorted(given, ends)
        if is_new.any():
            distinct, which = np.unique(ends[is_new], return_inverse=True)
            graph, new_nodes = self._with_new_ends(distinct, self.snap(distinct))
            nodes[is_new] = new_nodes[which]
        return graph, nodes, self.snap(ends)

    def with_ends(self, ends: Points) -> tuple[Graph, Indices]:
        """The graph with a few more points inside, which see each other too, and their nodes."""
        return self._with_new_ends(ends, ends)

    def _with_new_ends(self, ends: Points, stands: Points) -> tuple[Graph, Indices]:
        first = len(self.positions)
        outside = np.flatnonzero(stands != ends)
        nodes = first + np.arange(len(ends))
        nodes[outside] = first + len(ends) + np.arange(len(outside))
        edges = np.concatenate(
            [
                self.sights_from(stands) + np.array([first, 0]),
                first + np.argwhere(np.triu(self.see_each_other(stands), 1)),
                np.column_stack([first + outside, nodes[outside]]),
            ]
        )
        added = np.concatenate([stands, ends[outside]])
        tails, heads = np.concatenate([self.positions, added])[edges].T
        return GraphWithEnds(self.graph, added, edges, np.abs(heads - tails)), nodes

    def walks_among(self, nodes: Indices, points: Points) -> Singles:
        """The table of walks among some of the given points' nodes, and then more points inside."""
        inside = np.concatenate([self._stands[nodes], points])
        walks = _straight_walks(inside, inside, self.see_each_other(inside))
        if self.needs_trees_for(len(inside)):
            self._shorten_by_trees(walks, inside)
        else:
            self._shorten_by_tables(walks, inside)
        snaps = np.abs(self.positions[nodes] - self._stands[nodes])
        walks[: len(nodes)] += snaps[:, None]
        walks[:, : len(nodes)] += snaps
        np.fill_diagonal(walks, 0)
        return walks

    def needs_trees_for(self, count: int) -> bool:
        """Whether the walks among so many points take a search from each."""
        return len(self._turns.points) > max(count, _MOST_TURNS_IN_ANY_TABLE)

    def _shorten_by_tables(self, walks: Singles, points: Points) -> None:
        """Let people turn corners. With few turns, the table of walks among them is quickest."""
        turns = self._turns.points
        first_turn = 2 * len(self._stands)
        rows, nodes = self.sights_from(points).T
        sees = np.zeros((len(points), len(self.positions)), dtype=bool)
        sees[rows, nodes] = True
        straight_to_turns = _straight_walks(points, turns, sees[:, first_turn:])
        turn_nodes = first_turn + np.arange(len(turns))
        among_turns = self.graph.walks(turn_nodes[:, None], turn_nodes).astype(np.float32)
        to_turns = least_sums(straight_to_turns, among_turns)
        shorten(walks, straight_to_turns, to_turns.T)

    def _shorten_by_trees(self, walks: Singles, points: Points) -> None:
        """The same for many turns."""
        graph, nodes = self.with_candidates(points)
        for rows in runs_of(len(nodes), _ROOTS_AT_ONCE):
            np.minimum(walks[rows], graph.trees_from(nodes[rows])[:, nodes], out=walks[rows])

    def _own_edges(self) -> Indices:
        count = len(self._stands)
        to_stands = np.column_stack([np.arange(count), count + np.arange(count)])
        each_pair_once = np.arange(len(self._targets.points)) + 1
        inside = sights(self._targets, self._targets, self._scene, each_pair_once)
        return np.concatenate([to_stands, count + inside])


def _straight_walks(starts: Points, ends: Points, is_clear: Mask) -> Singles:
    """Infinite where the line is not clear."""
    walks = np.full(is_clear.shape, np.inf, dtype=np.float32)
    for row, start in enumerate(starts):
        walks[row, is_clear[row]] = np.abs(ends[is_clear[row]] - start)
    return walks


def _cross(u: Points, v: Points) -> Floats:
    """Positive where v points to the left of u."""
    return (u.conj() * v).imag


def _wall_margin(corners: Points) -> float:
    size = float(max(np.ptp(corners.real), np.ptp(corners.imag)))
    ulp = float(np.spacing(np.abs(corners).max()))
    return _WALL_MARGIN * size + _WALL_MARGIN_IN_ULPS * ulp


def _find_turns(rings: list[Points], margin: float) -> Targets:
    """The corners where a walk may turn. Where two rings touch, it may pass in any direction."""
    corners = np.concatenate([ring[:-1] for ring in rings])
    back = np.concatenate([np.roll(ring[:-1], 1) for ring in rings]) - corners
    ahead = np.concatenate([ring[1:] for ring in rings]) - corners
    is_reflex = _cross(back, ahead) > 0
    is_touching = _where_rings_touch(rings, corners, margin)
    is_turn = is_reflex | is_touching
    back = np.where(is_touching, 0, back / np.abs(back))
    ahead = np.where(is_touching, 0, ahead / np.abs(ahead))
    return Targets(corners[is_turn], back[is_turn], ahead[is_turn])


def _where_rings_touch(rings: list[Points], corners: Points, margin: float) -> Mask:
    """Which corners are also another corner, or lie on another ring."""
    _, which, counts = np.unique(corners, return_inverse=True, return_counts=True)
    touching: Mask = counts[which] > 1
    if len(rings) > 1:
        tree = shapely.STRtree([shapely.linestrings(to_xy(ring)) for ring in rings])
        near_a_ring, _ = tree.query(shapely.points(to_xy(corners)), "dwithin", margin)
        touching |= np.bincount(near_a_ring, minlength=len(corners)) > 1
    return touching
