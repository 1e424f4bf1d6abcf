"""Which straight lines cross no wall. Importing this module imports Numba.

From each start we look outwards, ring by ring. The walls within a ring cast shadows, and a box
beyond it that lies wholly in shadow is passed over. So the work grows with what is in view, and
not with the building. The walls in view are then sorted into sectors, and a line is tried only
against those of its own sector.

An angle runs anticlockwise from 0 to 4. It is even on a diamond, which spares an arc tangent.
"""

from typing import NamedTuple

import numpy as np

from travelator.compiled import kernel, read_only
from travelator.model.runs import in_runs
from travelator.model.types import Floats, Indices, Mask, Points
from travelator.travel.scene import WALL, Scene, Targets

_STARTS_IN_A_TASK = 64
_FULL_TURN = 4.0
_SECTORS = 256
_NEXT_RING = 6.0  # times the square of the last one's radius
_SHADOW_MARGIN = 1e-12  # an angle, against rounding
_TANGENT_TOLERANCE = 1e-9  # on the product of two sines, so that a line along a wall counts
_DEEPEST = 128  # boxes that can wait in a search of the tree


class _Sectors(NamedTuple):
    """The walls that reach into sector k are the items `walls[starts[k] : starts[k + 1]]`."""

    starts: Indices
    walls: Indices


def in_sight(starts: Points, ends: Points, scene: Scene, wanted: Mask) -> Mask:
    """For each `wanted` pair of a start and an end, whether the line between crosses no wall."""
    starts = read_only(starts)
    ends = read_only(ends)
    clear = np.array(wanted, order="C")

    def check_from(rows: slice) -> None:
        _strike_out_blocked(starts[rows], ends, scene, clear[rows])

    in_runs(check_from, len(starts), _STARTS_IN_A_TASK)
    return clear


def sights(starts: Targets, targets: Targets, scene: Scene, first_wanted: Indices) -> Indices:
    """Pairs of a start and one of the scene's targets that a shortest walk may join straight.

    Each start has its pairs in a row, with no target that is numbered below its `first_wanted`.
    """

    def look_from(rows: slice) -> Indices:
        return _list_sights(starts, rows.start, rows.stop, targets, scene, first_wanted)

    pairs = in_runs(look_from, len(starts.points), _STARTS_IN_A_TASK)
    return np.concatenate([np.empty((0, 2), np.intp), *pairs])


@kernel()
def _strike_out_blocked(starts: Points, ends: Points, scene: Scene, clear: Mask) -> None:
    room = np.empty(len(scene.tails), np.intp)
    tails, heads = scene.tails, scene.heads
    for i in range(len(starts)):
        if not clear[i].any():
            continue
        start = starts[i]
        sectors = _sort_into_sectors(start, scene, _in_view(start, scene, room))
        last = 0  # the wall that blocked the previous line is likely to block this one
        for j in range(len(ends)):
            if not clear[i, j]:
                continue
            if _crosses(start, ends[j], tails[last], heads[last]):
                clear[i, j] = False
                continue
            wall = _wall_between(start, ends[j], tails, heads, sectors)
            if wall >= 0:
                clear[i, j] = False
                last = wall


@kernel()
def _list_sights(
    starts: Targets, first: int, last: int, targets: Targets, scene: Scene, first_wanted: Indices
) -> Indices:
    room = np.empty(len(scene.tails), np.intp)
    found = []
    for i in range(first, last):
        start = starts.points[i]
        items = _in_view(start, scene, room)
        sectors = _sort_into_sectors(start, scene, items)
        for item in items:
            j = scene.numbers[item]
            if j < first_wanted[i]:
                continue
            end = targets.points[j]
            may_leave = _is_tangent(end - start, starts.back[i], starts.ahead[i])
            may_arrive = _is_tangent(end - start, targets.back[j], targets.ahead[j])
            if not (may_leave and may_arrive):
                continue
            if _wall_between(start, end, scene.tails, scene.heads, sectors) < 0:
                found.append(i)
                found.append(j)
    return np.array(found, np.intp).reshape(-1, 2)


@kernel(inline=True)
def _cross(u: complex, v: complex) -> float:
    """Positive where v points to the left of u."""
    return u.real * v.imag - u.imag * v.real


@kernel(inline=True)
def _square(step: complex) -> float:
    return step.real**2 + step.imag**2


@kernel(inline=True)
def _is_tangent(step: complex, back: complex, ahead: complex) -> bool:
    return _cross(step, back) * _cross(step, ahead) >= -_TANGENT_TOLERANCE * _square(step)


@kernel(inline=True)
def _is_left_of(start: complex, end: complex, point: complex) -> bool:
    line = end - start
    offset = point - start
    return line.real * offset.imag > line.imag * offset.real


@kernel(inline=True)
def _crosses(start: complex, end: complex, tail: complex, head: complex) -> bool:
    # A wall's end that lies on the line counts for one side, so no line slips between two walls
    # that meet. `&` spares the branch that `and` would cost.
    wall_straddles = _is_left_of(start, end, tail) != _is_left_of(start, end, head)
    line_straddles = _is_left_of(tail, head, start) != _is_left_of(tail, head, end)
    return wall_straddles & line_straddles


@kernel(inline=True)
def _angle_of(step: complex) -> float:
    size = abs(step.real) + abs(step.imag)
    if size == 0:
        return 0.0
    angle = 1 - step.real / size
    return _FULL_TURN - angle if step.imag < 0 else angle


@kernel(inline=True)
def _sector_of(step: complex) -> int:
    return min(int(_angle_of(step) * (_SECTORS / _FULL_TURN)), _SECTORS - 1)


@kernel(inline=True)
def _wall_between(
    start: complex, end: complex, tails: Points, heads: Points, sectors: _Sectors
) -> int:
    """Some wall that the line crosses, or -1."""
    sector = _sector_of(end - start)
    member = sectors.starts[sector]
    found = -1
    while found < 0 and member < sectors.starts[sector + 1]:
        wall = sectors.walls[member]
        if _crosses(start, end, tails[wall], heads[wall]):
            found = wall
        member += 1
    return found


@kernel()
def _sort_into_sectors(start: complex, scene: Scene, items: Indices) -> _Sectors:
    """In each, the walls keep their order, so the near ones come first."""
    firsts = np.zeros(len(items), np.intp)
    spans = np.zeros(len(items), np.intp)
    starts = np.zeros(_SECTORS + 1, np.intp)
    for k, item in enumerate(items):
        if scene.numbers[item] != WALL:
            continue
        tail, head = scene.tails[item], scene.heads[item]
        first = _sector_of(tail - start)
        last = _sector_of(head - start)
        if not _is_left_of(start, tail, head):
            first, last = last, first
        firsts[k] = first - 1  # with one more on each side, for rounding
        spans[k] = (last - first) % _SECTORS + 3
        if spans[k] > _SECTORS // 2:  # the start is all but on the wall
            spans[k] = _SECTORS
        for step in range(spans[k]):
            starts[(firsts[k] + step) % _SECTORS + 1] += 1

    starts = np.cumsum(starts)
    walls = np.empty(starts[-1], np.intp)
    slots = starts.copy()
    for k, item in enumerate(items):
        for step in range(spans[k]):
            sector = (firsts[k] + step) % _SECTORS
            walls[slots[sector]] = item
            slots[sector] += 1
    return _Sectors(starts, walls)


@kernel()
def _in_view(start: complex, scene: Scene, room: Indices) -> Indices:
    """The items that may be seen. A line that crosses any wall crosses one of these."""
    shadows = np.empty((0, 2))
    count = 0
    inner = -1.0  # the rings' radii are squared
    outer = scene.usual_leaf
    while inner < _farthest(start, scene.boxes[1]) and not _covers(shadows, 0.0, _FULL_TURN):
        count = _gather_ring(start, scene, shadows, inner, outer, room, count)
        shadows = _with_shadows(start, scene, shadows, inner, outer, room[:count])
        inner = outer
        outer *= _NEXT_RING
    return room[:count]


@kernel()
def _gather_ring(
    start: complex,
    scene: Scene,
    shadows: Floats,
    inner: float,
    outer: float,
    items: Indices,
    count: int,
) -> int:
    """Add the items of the leaves that begin in the ring and are not in shadow. Give the count."""
    first_leaf = len(scene.boxes) // 2
    waiting = np.ones(_DEEPEST, np.intp)
    size = 1
    while size:
        size -= 1
        box = waiting[size]
        extent = scene.boxes[box]
        nearest = _nearest(start, extent)
        if nearest > outer or _farthest(start, extent) <= inner:
            continue
        if box >= first_leaf and nearest <= inner:
            continue
        if nearest > 0 and _is_in_shadow(start, extent, shadows):
            continue
        if box < first_leaf:
            waiting[size] = 2 * box
            waiting[size + 1] = 2 * box + 1
            size += 2
            continue
        leaf = box - first_leaf
        for item in range(scene.leaf_starts[leaf], scene.leaf_starts[leaf + 1]):
            items[count] = item
            count += 1
    return count


@kernel(inline=True)
def _nearest(start: complex, extent: Floats) -> float:
    across = max(extent[0] - start.real, start.real - extent[2], 0.0)
    up = max(extent[1] - start.imag, start.imag - extent[3], 0.0)
    return _square(complex(across, up))


@kernel(inline=True)
def _farthest(start: complex, extent: Floats) -> float:
    across = max(start.real - extent[0], extent[2] - start.real)
    up = max(start.imag - extent[1], extent[3] - start.imag)
    return _square(complex(across, up))


@kernel(inline=True)
def _is_in_shadow(start: complex, extent: Floats, shadows: Floats) -> bool:
    """The start must lie outside the box."""
    low = _FULL_TURN
    high = 0.0
    low_below = _FULL_TURN  # the least angle in the lower half, and the greatest in the upper
    high_above = 0.0
    for corner in range(4):
        angle = _angle_of(complex(extent[corner & 2], extent[2 * (corner & 1) + 1]) - start)
        low = min(low, angle)
        high = max(high, angle)
        if angle > _FULL_TURN / 2:
            low_below = min(low_below, angle)
        else:
            high_above = max(high_above, angle)
    if high - low < _FULL_TURN / 2 - _SHADOW_MARGIN:
        return _covers(shadows, max(low - _SHADOW_MARGIN, 0.0), high + _SHADOW_MARGIN)
    if high - low < _FULL_TURN / 2 + _SHADOW_MARGIN:  # the start is all but on the box
        return False
    is_dark_above = _covers(shadows, 0.0, high_above + _SHADOW_MARGIN)
    return is_dark_above and _covers(shadows, low_below - _SHADOW_MARGIN, _FULL_TURN)


@kernel(inline=True)
def _covers(shadows: Floats, low: float, high: float) -> bool:
    """`shadows` are rows of a first and a last angle, in order and apart."""
    first = 0
    stop = len(shadows)
    while first < stop:
        middle = (first + stop) // 2
        if shadows[middle, 1] < high:
            first = middle + 1
        else:
            stop = middle
    return bool(first < len(shadows) and shadows[first, 0] <= low)


@kernel()
def _with_shadows(
    start: complex, scene: Scene, shadows: Floats, inner: float, outer: float, items: Indices
) -> Floats:
    """Add those of the walls that face the start and end in the ring."""
    spans = np.empty((len(shadows) + 2 * len(items), 2))
    count = len(shadows)
    spans[:count] = shadows
    for item in items:
        to_tail = scene.tails[item] - start
        to_head = scene.heads[item] - start
        if not inner < max(_square(to_tail), _square(to_head)) <= outer:
            continue
        low = _angle_of(to_tail)
        high = _angle_of(to_head)
        is_facing = _cross(to_tail, to_head) > 0 and (high - low) % _FULL_TURN < _FULL_TURN / 2
        if not is_facing or (low <= high and _covers(shadows, low, high)):
            continue
        if low > high:
            spans[count] = (low, _FULL_TURN)
            count += 1
            low = 0.0
        spans[count] = (low, high)
        count += 1
    return _merged(spans[:count])


@kernel()
def _merged(spans: Floats) -> Floats:
    merged = np.empty_like(spans)
    count = 0
    for row in np.argsort(spans[:, 0]):
        if count and spans[row, 0] <= merged[count - 1, 1]:
            merged[count - 1, 1] = max(merged[count - 1, 1], spans[row, 1])
        else:
            merged[count] = (spans[row, 0], spans[row, 1])
            count += 1
    return merged[:count]
