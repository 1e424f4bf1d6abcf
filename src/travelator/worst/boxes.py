"""The worst pair among many places: a compiled walk over pairs of boxes in a k-d tree.

The bound for two boxes is the least, over routes, of the route's legs, each taken from the corner that makes
it longest. The tree is split only where the walk goes, and is kept between queries.
"""

import math

import numpy as np

from ..model.types import Floats, Indices, Points
from .compiled import kernel
from .routes import Routes

_LEAF = 12
_STACK = 1 << 14  # each split halves a side of a box, which a float allows about 2,100 times
_SECTORS = 2048


@kernel(inline=True)
def _norm(x: float, y: float, p: float) -> float:
    if p == 2:
        return math.sqrt(x * x + y * y)
    x, y = abs(x), abs(y)
    if p == 1:
        return x + y
    long = max(x, y)
    if p == math.inf or long == 0:
        return long
    return long * math.pow(1 + math.pow(min(x, y) / long, p), 1 / p)


@kernel(inline=True)
def _reach(box: Floats, node: int, point: complex, p: float) -> float:
    x = max(point.real - box[node, 0], box[node, 1] - point.real)
    return _norm(x, max(point.imag - box[node, 2], box[node, 3] - point.imag), p)


@kernel()
def _extent(points: Points) -> tuple[float, float, float, float]:
    x0, x1, y0, y1 = math.inf, -math.inf, math.inf, -math.inf
    for point in points:
        x0, x1, y0, y1 = min(x0, point.real), max(x1, point.real), min(y0, point.imag), max(y1, point.imag)
    return x0, x1, y0, y1


@kernel()
def _open(points: Points, box: Floats, links: Indices, node: int, start: int, stop: int) -> None:
    """Make a node of a run of points. `links` holds the run and the first child, which is 0 until a split."""
    box[node, 0], box[node, 1], box[node, 2], box[node, 3] = x0, x1, y0, y1 = _extent(points[start:stop])
    links[node, 0], links[node, 1], links[node, 2] = start, start + 1 if x0 == x1 and y0 == y1 else stop, 0


@kernel()
def _split(points: Points, rows: Indices, box: Floats, links: Indices, node: int, child: int) -> None:
    """Cut a node at the middle of its longer side."""
    start, stop = links[node, 0], links[node, 1]
    wide = box[node, 1] - box[node, 0] >= box[node, 3] - box[node, 2]
    low, high = (box[node, 0], box[node, 1]) if wide else (box[node, 2], box[node, 3])
    middle = (low + high) / 2
    if middle <= low:  # neighbouring floats
        middle = high
    cut = start
    for k in range(start, stop):  # swaps always, so that there is no branch to mispredict
        point, row = points[k], rows[k]
        points[k], rows[k] = points[cut], rows[cut]
        points[cut], rows[cut] = point, row
        cut += (point.real if wide else point.imag) < middle
    _open(points, box, links, child, start, cut)
    _open(points, box, links, child + 1, cut, stop)
    links[node, 2] = child


@kernel()
def _walk(
    tree: tuple[Points, Indices, Floats, Indices],
    nodes: Indices,
    routes: tuple[Points, Points, Floats, bool, float],
    other_root: int,
    symmetric: bool,
    best: float,
    budget: float,
) -> tuple[int, int, bool]:
    """Depth first, the more promising pair first. `nodes[0]` counts the nodes in use."""
    points, rows, box, links = tree
    board, alight, costs, direct, p = routes
    pairs, bounds = np.empty((_STACK, 2), np.intp), np.empty(_STACK)
    pairs[0, 0], pairs[0, 1], bounds[0] = 0, other_root, math.inf
    top, work, best_i, best_j = 1, 0, -1, -1
    while top:
        top -= 1
        if bounds[top] <= best:
            continue
        if work > budget:
            return best_i, best_j, False
        a, b = pairs[top, 0], pairs[top, 1]
        room = nodes[0] + 2 <= len(box) and top + 4 < _STACK
        split_a = links[a, 1] - links[a, 0] > _LEAF and (room or (links[a, 2] > 0 and top + 4 < _STACK))
        split_b = links[b, 1] - links[b, 0] > _LEAF and (room or (links[b, 2] > 0 and top + 4 < _STACK))
        if not (split_a or split_b):
            work += (links[a, 1] - links[a, 0]) * (links[b, 1] - links[b, 0])
            for i in range(links[a, 0], links[a, 1]):
                s = points[i]
                if direct and _reach(box, b, s, p) <= best:
                    continue
                for j in range(links[b, 0], links[b, 1]):
                    t = points[j]
                    time = _norm(s.real - t.real, s.imag - t.imag, p) if direct else math.inf
                    for r in range(len(costs)):
                        if time <= best:
                            break
                        on, off = s - board[r], t - alight[r]
                        time = min(time, _norm(on.real, on.imag, p) + costs[r] + _norm(off.real, off.imag, p))
                    if time > best:
                        best, best_i, best_j = time, rows[i], rows[j]
            continue
        if split_a and split_b and a != b:
            size_a = max(box[a, 1] - box[a, 0], box[a, 3] - box[a, 2])
            split_a = size_a >= max(box[b, 1] - box[b, 0], box[b, 3] - box[b, 2])
            split_b = not split_a
        node = a if split_a else b
        if links[node, 2] == 0:
            _split(points, rows, box, links, node, nodes[0])
            nodes[0] += 2
        first_a, first_b, bottom = links[a, 2] if split_a else a, links[b, 2] if split_b else b, top
        for u in range(first_a, first_a + 1 + split_a):
            for v in range(u if a == b and symmetric else first_b, first_b + 1 + split_b):
                work += 8
                x = max(box[u, 1] - box[v, 0], box[v, 1] - box[u, 0])
                y = max(box[u, 3] - box[v, 2], box[v, 3] - box[u, 2])
                bound = _norm(x, y, p) if direct else math.inf
                for r in range(len(costs)):
                    if bound <= best:
                        break
                    bound = min(bound, _reach(box, u, board[r], p) + costs[r] + _reach(box, v, alight[r], p))
                if bound > best:
                    k = top
                    while k > bottom and bounds[k - 1] > bound:
                        pairs[k, 0], pairs[k, 1], bounds[k] = pairs[k - 1, 0], pairs[k - 1, 1], bounds[k - 1]
                        k -= 1
                    pairs[k, 0], pairs[k, 1], bounds[k] = u, v, bound
                    top += 1
    return best_i, best_j, True


@kernel()
def rim(points: Points) -> Indices:
    """Rows of the outermost point in each thin sector round the middle. Most worst trips join two of them."""
    x0, x1, y0, y1 = _extent(points)
    rows, reach = np.full(_SECTORS + 1, -1), np.full(_SECTORS + 1, -1.0)
    for k in range(len(points)):
        x = (points[k].real - (x0 + x1) / 2) / max(x1 - x0, 1e-300)
        y = (points[k].imag - (y0 + y1) / 2) / max(y1 - y0, 1e-300)
        turn = x / max(abs(x) + abs(y), 1e-300)  # falls from 1 to -1 over a half turn
        sector = int((1 - turn if y >= 0 else 3 + turn) * (_SECTORS / 4))
        if x * x + y * y > reach[sector]:
            rows[sector], reach[sector] = k, x * x + y * y
    return rows


class BoxTree:
    """Origins and destinations under two roots of one tree, or under one root if they are the same."""

    def __init__(self, origins: Points, destinations: Points) -> None:
        sides = [origins] if destinations is origins else [origins, destinations]
        points = np.concatenate(sides, dtype=np.complex128)
        capacity = len(points) // 2 + 64  # past it, the walk treats nodes as leaves
        box, links = np.empty((capacity, 4)), np.empty((capacity, 3), np.intp)
        self._tree = points, np.concatenate([np.arange(len(side)) for side in sides]), box, links
        self._nodes = np.array([2])
        self._other_root = len(sides) - 1
        _open(points, box, links, 0, 0, len(origins))
        if self._other_root:
            _open(points, box, links, 1, len(origins), len(points))

    def search(self, routes: Routes, known: float = -1.0, budget: float = math.inf) -> tuple[int, int, bool]:
        """The slowest pair found, or -1 if none is slower than `known`, and whether the walk was completed.

        `budget` counts pairs of places, or their like.
        """
        limits = float(known), float(budget)
        return _walk(self._tree, self._nodes, routes.packed(), self._other_root, routes.symmetric, *limits)
