"""Walking on a graph. A point is a node's number. Importing this module imports SciPy."""

from collections import OrderedDict
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from travelator.model.runs import runs_of
from travelator.model.types import Floats, Indices, Point, Points
from travelator.travel.metric import OneLevel, OneOrMany

MOST_KEPT_DISTANCES = 50_000_000
_FEWEST_KEPT_TREES = 8
_LEAST_WORK_TO_COMPILE = 5e6  # roots times edges; less is done before Numba would have loaded
_TREES_AT_ONCE = 32  # of more than can be kept
_LARGEST_KEPT_TABLE = 2_000_000


class Trees:
    """A tree is the distances from one node to all. Those that were used last are kept."""

    def __init__(
        self,
        grow: Callable[[int], Floats],
        nodes: int,
        grow_many: Callable[[Indices], Iterable[Floats]] | None = None,
    ) -> None:
        self._grow_many = grow_many
        self._grow = grow
        self._nodes = nodes
        self._kept: OrderedDict[int, Floats] = OrderedDict()
        self._roots_of_table: Indices = np.empty(0, np.intp)
        self._table: Floats = np.empty((0, nodes))

    def __call__(self, root: int) -> Floats:
        tree = self._kept.pop(root, None)
        if tree is None:
            tree = self._grow(root)
        self._kept[root] = tree
        while len(self._kept) > _FEWEST_KEPT_TREES and not self.can_keep(len(self._kept)):
            self._kept.popitem(last=False)
        return tree

    def table(self, roots: Indices) -> Floats:
        """A row for each. The largest is kept, since the places ask for it again and again."""
        if np.array_equal(roots, self._roots_of_table):
            return self._table
        missing = [root for root in roots.tolist() if root not in self._kept]
        if self._grow_many is not None and missing:
            self._kept.update(zip(missing, self._grow_many(np.array(missing)), strict=True))
        table = np.array([self(root) for root in roots.tolist()]).reshape(-1, self._nodes)
        if len(roots) >= len(self._roots_of_table) and table.size <= _LARGEST_KEPT_TABLE:
            self._roots_of_table, self._table = roots, table
        return table

    def has(self, root: int) -> bool:
        """Whether it is kept."""
        return root in self._kept

    def can_keep(self, count: int) -> bool:
        """Whether so many fit in memory."""
        return count * self._nodes <= MOST_KEPT_DISTANCES


class Graph(OneLevel):
    """Nodes at `positions`, joined by straight edges that are walked both ways."""

    def __init__(self, positions: Points, edges: Indices, lengths: Floats) -> None:
        self.positions = positions
        tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
        self._matrix = matrix_of(len(positions), tails, heads, np.concatenate([lengths, lengths]))
        search = _Dijkstra()
        grow, grow_many = partial(search.tree, self.matrix), partial(search.trees, self.matrix)
        self.tree = Trees(grow, len(positions), grow_many)

    @property
    def matrix(self) -> "csr_array[np.float64]":
        """The lengths of the edges, by (tail, head)."""
        return self._matrix

    def trees_from(self, roots: Indices) -> Floats:
        """For each root, a row of its distances to all the nodes. They are not kept."""
        return _Dijkstra().trees(self.matrix, roots)

    def parts(self) -> Indices:
        """For each node, the number of its connected part."""
        _, parts = connected_components(self.matrix, directed=False)
        return parts.astype(np.intp)

    def walk(self, start: Point, end: Point) -> float:
        return float(self.tree(node_of(start))[node_of(end)])

    def walks(self, starts: OneOrMany, ends: OneOrMany) -> Floats:
        roots, targets = self.roots_and_targets(starts, ends)
        if roots.ndim == 0:
            return np.asarray(self.tree(int(roots))[targets])

        distinct, which = np.unique(roots, return_inverse=True)
        if self.tree.can_keep(len(distinct)):
            return np.asarray(self.tree.table(distinct)[which.reshape(roots.shape), targets])

        which, targets = np.broadcast_arrays(which.reshape(roots.shape), targets)
        order = np.argsort(which, axis=None, kind="stable")
        firsts = np.searchsorted(which.flat[order], np.arange(len(distinct) + 1))
        lengths = np.empty(which.shape)
        for run in runs_of(len(distinct), _TREES_AT_ONCE):
            own = order[firsts[run.start] : firsts[run.stop]]
            table = self.tree.table(distinct[run])
            lengths.flat[own] = table[which.flat[own] - run.start, targets.flat[own]]
        return lengths

    def roots_and_targets(self, starts: OneOrMany, ends: OneOrMany) -> list[Points]:
        """Walks are the same both ways, so the trees grow from the side with fewer points."""
        return sorted((np.asarray(starts), np.asarray(ends)), key=np.size)

    def link_length(self, a: Point, b: Point) -> float:
        return float(np.abs(self.positions[node_of(b)] - self.positions[node_of(a)]))

    def path(self, start: Point, end: Point) -> Points:
        """The positions along the shortest walk. Nodes at one position count once."""
        nodes = self.nodes_between(node_of(start), node_of(end))
        path = self.positions[nodes]
        moves = path[1:][np.diff(path) != 0]
        return np.concatenate([path[:1], moves[:-1], path[-1:]])

    def first_turns(self, start: Point, ends: Points) -> Points:
        root = node_of(start)
        predecessors = self.predecessors(root)
        is_first = (predecessors == root) | (predecessors < 0)
        first = np.where(is_first, np.arange(len(self.positions)), predecessors)
        while not is_first[first].all():  # each round doubles how far back the pointers reach
            first = first[first]
        return np.asarray(self.positions[first[ends]])

    def in_plane(self, points: Points) -> Points:
        return self.positions[points]

    def can_time_each_trip(self, origins: Points, destinations: Points) -> bool:
        return self.tree.can_keep(len(np.union1d(origins, destinations)))

    def knows_walks_from(self, points: Points) -> bool:
        return all(map(self.tree.has, points.tolist()))

    def nodes_between(self, start: int, end: int) -> list[int]:
        """Along the shortest walk."""
        predecessors = self.predecessors(end)
        nodes = [start]
        while predecessors[nodes[-1]] >= 0:
            nodes.append(int(predecessors[nodes[-1]]))
        return nodes

    def predecessors(self, root: int) -> NDArray[np.int32]:
        """For each node, the next on its shortest walk to the root. Negative if there is none."""
        _, predecessors = dijkstra(self.matrix, indices=[root], return_predecessors=True)
        return np.asarray(predecessors[0])


def node_of(point: Point) -> int:
    """A point of a graph as the number that it is."""
    return int(point.real)


class _Dijkstra:
    """SciPy's, until there has been enough work to pay for loading the compiled one."""

    def __init__(self) -> None:
        self._work = 0

    def tree(self, matrix: "csr_array[np.float64]", root: int) -> Floats:
        return np.asarray(self.trees(matrix, np.array([root]))[0])

    def trees(self, matrix: "csr_array[np.float64]", roots: Indices) -> Floats:
        self._work += len(roots) * matrix.nnz
        if self._work < _LEAST_WORK_TO_COMPILE:
            return np.asarray(dijkstra(matrix, indices=roots))
        from travelator.travel.shortest import trees_from

        return trees_from(matrix, roots)


def matrix_of(
    size: int, tails: Indices, heads: Indices, lengths: Floats
) -> "csr_array[np.float64]":
    """Of edges that run one way. Of parallel ones, only the shortest is kept."""
    pairs = tails * size + heads
    order = np.lexsort((lengths, pairs))
    is_first_of_pair = np.diff(pairs[order], prepend=-1) != 0
    kept = order[is_first_of_pair]
    row_starts = np.searchsorted(tails[kept], np.arange(size + 1)).astype(np.int32)
    return csr_array((lengths[kept], heads[kept].astype(np.int32), row_starts), shape=(size, size))
