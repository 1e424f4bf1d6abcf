"""The worst pair among many places: a compiled walk over pairs of boxes in a k-d tree.

The bound for two boxes is the least, over the routes, of the route's time, with each leg taken
from the corner that makes it longest. A pair of boxes whose bound is no more than the slowest
trip so far is passed over. The tree is split only where the walk goes, and is kept between calls.
"""

import math
from typing import NamedTuple

import numpy as np

from travelator.compiled import kernel, read_only
from travelator.model.types import TINY, Floats, Indices, Mask, Points
from travelator.travel.times import PackedRoutes, TravelTimes
from travelator.worst_trip.slow_trip import SlowPair

_LEAF_SIZE = 12
_STACK_SIZE = 1 << 14  # each split halves a side of a box, which a float allows about 2,100 times
_WORK_FOR_A_BOUND = 8  # in pairs of places
_RIM_SECTORS = 2048

_WEST, _EAST, _SOUTH, _NORTH = range(4)  # the columns of `boxes`
_START, _STOP, _FIRST_CHILD = range(3)  # the columns of `runs`
_NOT_SPLIT = 0  # as a first child; node 0 is a root


class _Tree(NamedTuple):
    """Each node has a run of the points, which are reordered as nodes are split, and their box."""

    points: Points
    rows: Indices  # of each point, among the origins or the destinations
    boxes: Floats
    runs: Indices
    nodes_used: Indices  # one number, in an array so that kernels can raise it


class BoxTree:
    """Origins and destinations under two roots of one tree, or under one if they are the same."""

    def __init__(self, origins: Points, destinations: Points) -> None:
        sides = [origins] if destinations is origins else [origins, destinations]
        points = np.concatenate(sides, dtype=np.complex128)
        capacity = len(points) // 2 + 64  # once it is used up, the walk treats nodes as leaves
        self._tree = _Tree(
            points,
            rows=np.concatenate([np.arange(len(side)) for side in sides]),
            boxes=np.empty((capacity, 4)),
            runs=np.empty((capacity, 3), np.intp),
            nodes_used=np.array([2]),
        )
        _make_node(self._tree, np.intp(0), np.intp(0), np.intp(len(origins)))
        self._sizes = (len(origins), len(destinations))
        self._destinations_root = 0
        if destinations is not origins:
            _make_node(self._tree, np.intp(1), np.intp(len(origins)), np.intp(len(points)))
            self._destinations_root = 1

    def search(
        self, times: TravelTimes, known: float = -1.0, budget: float = math.inf
    ) -> tuple[SlowPair | None, bool]:
        """The slowest pair found that is slower than `known`, and whether the walk was completed.

        `budget` counts pairs of places, or work of the like size.
        """
        origin, destination, is_complete = _walk(
            self._tree, times.packed(), self._destinations_root, float(known), float(budget)
        )
        if origin < 0:
            return None, is_complete
        return SlowPair(origin, destination, is_complete), is_complete

    def ends_slower_than(self, limit: float, times: TravelTimes) -> tuple[Mask, Mask]:
        """The origins and the destinations of the trips that take longer. No two may coincide.

        If the two sides are one, a trip may count in one direction only.
        """
        starts, ends = (np.zeros(size, dtype=bool) for size in self._sizes)
        _mark_ends(self._tree, times.packed(), self._destinations_root, float(limit), starts, ends)
        return starts, ends


def rim_of(points: Points) -> Indices:
    """The outermost row in each thin sector round the middle. Most worst trips join two of them."""
    rows = _outermost_by_sector(read_only(points))
    return rows[rows >= 0]


@kernel()
def _walk(
    tree: _Tree, routes: PackedRoutes, destinations_root: int, slowest: float, budget: float
) -> tuple[int, int, bool]:
    """Depth first, the most promising pair of boxes first. The rows are -1 if none is slower."""
    pairs = np.empty((_STACK_SIZE, 2), np.intp)
    bounds = np.empty(_STACK_SIZE)
    height = _push(pairs, bounds, 0, 0, 0, destinations_root, math.inf)
    origin = destination = -1
    work = 0
    while height:
        height -= 1
        if bounds[height] <= slowest:
            continue
        if work > budget:
            return origin, destination, False
        a = pairs[height, 0]
        b = pairs[height, 1]

        split_a, split_b = _choose_splits(tree, a, b, height + 4 < _STACK_SIZE)
        if not (split_a or split_b):  # two leaves, whose trips are timed one by one
            work += _size(tree, a) * _size(tree, b)
            for i in range(tree.runs[a, _START], tree.runs[a, _STOP]):
                start = tree.points[i]
                if routes.can_walk and _farthest(tree.boxes, b, start, routes.p) <= slowest:
                    continue
                for j in range(tree.runs[b, _START], tree.runs[b, _STOP]):
                    time = _time(routes, start, tree.points[j], slowest)
                    if time > slowest:
                        slowest = time
                        origin = tree.rows[i]
                        destination = tree.rows[j]
            continue

        node = a if split_a else b
        if tree.runs[node, _FIRST_CHILD] == _NOT_SPLIT:
            _split(tree, node)
        first_a, last_a = _parts_of(tree.runs, a, split_a)
        first_b, last_b = _parts_of(tree.runs, b, split_b)
        bottom = height
        for part_a in range(first_a, last_a + 1):
            if a == b and routes.symmetric:
                first_b = part_a  # each pair of parts is needed in one order only
            for part_b in range(first_b, last_b + 1):
                work += _WORK_FOR_A_BOUND
                bound = _bound(tree.boxes, routes, part_a, part_b, slowest)
                if bound > slowest:
                    height = _push(pairs, bounds, bottom, height, part_a, part_b, bound)
    return origin, destination, True


@kernel()
def _mark_ends(
    tree: _Tree,
    routes: PackedRoutes,
    destinations_root: int,
    limit: float,
    starts: Mask,
    ends: Mask,
) -> None:
    """The same walk under a limit that stays put, so that its order is of no account."""
    stack = [(0, destinations_root)]
    while stack:
        a, b = stack.pop()
        if _bound(tree.boxes, routes, a, b, limit) <= limit:
            continue
        split_a, split_b = _choose_splits(tree, a, b, True)
        if not (split_a or split_b):
            for i in range(tree.runs[a, _START], tree.runs[a, _STOP]):
                for j in range(tree.runs[b, _START], tree.runs[b, _STOP]):
                    if _time(routes, tree.points[i], tree.points[j], limit) > limit:
                        starts[tree.rows[i]] = True
                        ends[tree.rows[j]] = True
            continue

        node = a if split_a else b
        if tree.runs[node, _FIRST_CHILD] == _NOT_SPLIT:
            _split(tree, node)
        first_a, last_a = _parts_of(tree.runs, a, split_a)
        first_b, last_b = _parts_of(tree.runs, b, split_b)
        for part_a in range(first_a, last_a + 1):
            if a == b and routes.symmetric:
                first_b = part_a
            for part_b in range(first_b, last_b + 1):
                stack.append((part_a, part_b))


@kernel(inline=True)
def _push(
    pairs: Indices, bounds: Floats, bottom: int, height: int, a: int, b: int, bound: float
) -> int:
    """Add a pair, keeping the stack above `bottom` in order of bound. Give the new height."""
    slot = height
    while slot > bottom and bounds[slot - 1] > bound:
        pairs[slot, 0] = pairs[slot - 1, 0]
        pairs[slot, 1] = pairs[slot - 1, 1]
        bounds[slot] = bounds[slot - 1]
        slot -= 1
    pairs[slot, 0] = a
    pairs[slot, 1] = b
    bounds[slot] = bound
    return height + 1


@kernel(inline=True)
def _bound(boxes: Floats, routes: PackedRoutes, a: int, b: int, slowest: float) -> float:
    """No trip from box a to box b takes longer. It is refined only while it is above `slowest`."""
    bound = math.inf
    if routes.can_walk:
        x = max(boxes[a, _EAST] - boxes[b, _WEST], boxes[b, _EAST] - boxes[a, _WEST])
        y = max(boxes[a, _NORTH] - boxes[b, _SOUTH], boxes[b, _NORTH] - boxes[a, _SOUTH])
        bound = _norm(x, y, routes.p)
    for route in range(len(routes.costs)):
        if bound > slowest:
            to_board = _farthest(boxes, a, routes.boards[route], routes.p)
            from_alight = _farthest(boxes, b, routes.alights[route], routes.p)
            bound = min(bound, to_board + routes.costs[route] + from_alight)
    return bound


@kernel(inline=True)
def _time(routes: PackedRoutes, start: complex, end: complex, slowest: float) -> float:
    """The time of one trip. It is refined only while it is above `slowest`."""
    time = _distance(start, end, routes.p) if routes.can_walk else math.inf
    for route in range(len(routes.costs)):
        if time > slowest:
            to_board = _distance(start, routes.boards[route], routes.p)
            from_alight = _distance(end, routes.alights[route], routes.p)
            time = min(time, to_board + routes.costs[route] + from_alight)
    return time


@kernel(inline=True)
def _choose_splits(tree: _Tree, a: int, b: int, stack_has_room: bool) -> tuple[bool, bool]:
    """Whether to split each box: both if they are one, and else the larger that can be split."""
    split_a = stack_has_room and _can_split(tree, a)
    split_b = stack_has_room and _can_split(tree, b)
    if split_a and split_b and a != b:
        a_is_larger = _longer_side(tree.boxes, a) >= _longer_side(tree.boxes, b)
        return a_is_larger, not a_is_larger
    return split_a, split_b


@kernel(inline=True)
def _can_split(tree: _Tree, node: int) -> bool:
    is_split = tree.runs[node, _FIRST_CHILD] != _NOT_SPLIT
    tree_has_room = tree.nodes_used[0] + 2 <= len(tree.boxes)
    return bool((_size(tree, node) > _LEAF_SIZE) & (is_split | tree_has_room))


@kernel(inline=True)
def _parts_of(runs: Indices, node: int, split: bool) -> tuple[int, int]:
    """The first and the last of the nodes that stand for one: its two children, or itself."""
    child = runs[node, _FIRST_CHILD]
    if split:
        return child, child + 1
    return node, node


@kernel()
def _split(tree: _Tree, node: int) -> None:
    """Cut a node at the middle of its longer side."""
    points, rows, boxes, runs, nodes_used = tree
    is_wide = boxes[node, _EAST] - boxes[node, _WEST] >= boxes[node, _NORTH] - boxes[node, _SOUTH]
    low = boxes[node, _WEST] if is_wide else boxes[node, _SOUTH]
    high = boxes[node, _EAST] if is_wide else boxes[node, _NORTH]
    middle = (low + high) / 2
    if middle <= low:  # the two are neighbouring floats
        middle = high

    cut = runs[node, _START]
    for k in range(runs[node, _START], runs[node, _STOP]):
        coordinate = points[k].real if is_wide else points[k].imag
        # It swaps every point, so that there is no branch to mispredict.
        points[k], points[cut] = points[cut], points[k]
        rows[k], rows[cut] = rows[cut], rows[k]
        if coordinate < middle:
            cut += 1

    child = nodes_used[0]
    nodes_used[0] += 2
    _make_node(tree, child, runs[node, _START], cut)
    _make_node(tree, child + 1, cut, runs[node, _STOP])
    runs[node, _FIRST_CHILD] = child


@kernel()
def _make_node(tree: _Tree, node: np.intp, start: np.intp, stop: np.intp) -> None:
    west, east, south, north = _box_of(tree.points[start:stop])
    tree.boxes[node, _WEST] = west
    tree.boxes[node, _EAST] = east
    tree.boxes[node, _SOUTH] = south
    tree.boxes[node, _NORTH] = north
    if west == east and south == north:
        stop = start + 1  # all the points are the same, and one stands for them
    tree.runs[node, _START] = start
    tree.runs[node, _STOP] = stop
    tree.runs[node, _FIRST_CHILD] = _NOT_SPLIT


@kernel()
def _outermost_by_sector(points: Points) -> Indices:
    west, east, south, north = _box_of(points)
    rows = np.full(_RIM_SECTORS + 1, -1)
    reach = np.full(_RIM_SECTORS + 1, -1.0)  # squared
    for row in range(len(points)):
        x = (points[row].real - (west + east) / 2) / max(east - west, TINY)
        y = (points[row].imag - (south + north) / 2) / max(north - south, TINY)
        like_cosine = x / max(abs(x) + abs(y), TINY)  # falls from 1 to -1 over a half turn
        quarter_turns = 1 - like_cosine if y >= 0 else 3 + like_cosine
        sector = int(quarter_turns * (_RIM_SECTORS / 4))
        if x * x + y * y > reach[sector]:
            rows[sector] = row
            reach[sector] = x * x + y * y
    return rows


@kernel()
def _box_of(points: Points) -> tuple[float, float, float, float]:
    west = south = math.inf
    east = north = -math.inf
    for point in points:
        west = min(west, point.real)
        east = max(east, point.real)
        south = min(south, point.imag)
        north = max(north, point.imag)
    return west, east, south, north


@kernel(inline=True)
def _size(tree: _Tree, node: int) -> int:
    return int(tree.runs[node, _STOP] - tree.runs[node, _START])


@kernel(inline=True)
def _longer_side(boxes: Floats, node: int) -> float:
    width: float = boxes[node, _EAST] - boxes[node, _WEST]
    height: float = boxes[node, _NORTH] - boxes[node, _SOUTH]
    return max(width, height)


@kernel(inline=True)
def _farthest(boxes: Floats, node: int, point: complex, p: float) -> float:
    """The distance from a point to the farthest corner of a box."""
    x = max(point.real - boxes[node, _WEST], boxes[node, _EAST] - point.real)
    y = max(point.imag - boxes[node, _SOUTH], boxes[node, _NORTH] - point.imag)
    return _norm(x, y, p)


@kernel(inline=True)
def _distance(start: complex, end: complex, p: float) -> float:
    return _norm(start.real - end.real, start.imag - end.imag, p)


@kernel(inline=True)
def _norm(x: float, y: float, p: float) -> float:
    if p == 2:
        return math.sqrt(x * x + y * y)
    if p == 1:
        return abs(x) + abs(y)
    longer = max(abs(x), abs(y))
    if p == math.inf or longer == 0:
        return longer
    ratio = min(abs(x), abs(y)) / longer
    return longer * math.pow(1 + math.pow(ratio, p), 1 / p)
