"""Dijkstra's method from many roots, compiled and on several cores. This imports Numba."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from travelator.compiled import kernel
from travelator.model.runs import in_runs
from travelator.model.types import Floats, Indices

_ROOTS_IN_A_TASK = 16
_CHILDREN = 4  # in the heap


def trees_from(matrix: "csr_array[np.float64]", roots: Indices) -> Floats:
    """For each root, a row of the distances to all the nodes. Every edge must run both ways."""
    starts = matrix.indptr.astype(np.int32, copy=False).view(np.uint32)
    heads = matrix.indices.astype(np.int32, copy=False).view(np.uint32)
    trees = np.full((len(roots), matrix.shape[0]), math.inf)

    def grow_from(rows: slice) -> None:
        _grow(starts, heads, matrix.data, roots[rows], trees[rows])

    in_runs(grow_from, len(roots), _ROOTS_IN_A_TASK)
    return trees


@kernel()
def _grow(
    starts: NDArray[np.uint32],
    heads: NDArray[np.uint32],
    lengths: Floats,
    roots: Indices,
    trees: Floats,
) -> None:
    """A node may be in the heap several times, and only its nearest entry counts.

    One with just two edges, as at a bend, is passed straight through. It never enters the
    heap, and nor does a dead end.
    """
    keys = np.empty(len(heads) + 1)
    nodes = np.empty(len(heads) + 1, np.uint32)
    for row in range(len(roots)):
        tree = trees[row]
        tree[roots[row]] = 0.0
        size = _push(keys, nodes, 0, 0.0, roots[row])
        while size:
            so_far, node = keys[0], nodes[0]
            size = _pop(keys, nodes, size)
            if so_far > tree[node]:
                continue
            for edge in range(starts[node], starts[node + 1]):
                behind, ahead = node, heads[edge]
                distance = so_far + lengths[edge]
                while distance < tree[ahead]:
                    tree[ahead] = distance
                    first = starts[ahead]
                    edges = starts[ahead + 1] - first
                    if edges > 2:
                        size = _push(keys, nodes, size, distance, ahead)
                    if edges != 2:
                        break
                    onward = first + np.uint32(heads[first] == behind)
                    behind, ahead = ahead, heads[onward]
                    distance += lengths[onward]


@kernel(inline=True)
def _push(keys: Floats, nodes: NDArray[np.uint32], size: int, key: float, node: int) -> int:
    """Give the new size."""
    slot = size
    while slot > 0 and keys[(slot - 1) // _CHILDREN] > key:
        parent = (slot - 1) // _CHILDREN
        keys[slot], nodes[slot] = keys[parent], nodes[parent]
        slot = parent
    keys[slot], nodes[slot] = key, node
    return size + 1


@kernel(inline=True)
def _pop(keys: Floats, nodes: NDArray[np.uint32], size: int) -> int:
    """Drop the nearest entry, and give the new size."""
    size -= 1
    key, node = keys[size], nodes[size]
    slot = 0
    is_sinking = True
    while is_sinking and _CHILDREN * slot + 1 < size:
        first = _CHILDREN * slot + 1
        least = first
        for child in range(first + 1, min(first + _CHILDREN, size)):
            least = child if keys[child] < keys[least] else least
        is_sinking = keys[least] < key
        if is_sinking:
            keys[slot], nodes[slot] = keys[least], nodes[least]
            slot = least
    keys[slot], nodes[slot] = key, node
    return size
