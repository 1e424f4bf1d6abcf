"""The worst pair on a line with one link, in O(n log n). The link may lie anywhere."""

import numpy as np

from ..model.types import Floats
from .routes import Routes

_BLOCK = 1 << 14


def _extreme(places: Floats, pick: np.ufunc) -> int:
    """`argmin` or `argmax` by blocks, since NumPy's own would copy a read-only array."""
    blocks = pick.reduceat(places, np.arange(0, len(places), _BLOCK))
    start = _BLOCK * int((blocks == (value := pick.reduce(blocks))).argmax())
    return start + int((places[start : start + _BLOCK] == value).argmax())


def slowest(routes: Routes, places: Floats) -> tuple[int, int]:
    """Going right from s, the walk grows, while the ride shrinks up to the far end and then grows.

    So the worst trip from s ends at the last place, or next to where the walk and the ride take as long.
    """
    if not routes.routes:
        return _extreme(places, np.minimum), _extreme(places, np.maximum)
    route = routes.routes[0]
    near, far = sorted((route.board.real, route.alight.real))
    order = np.argsort(places)
    x = places[order]
    after = np.searchsorted(x, (x + np.abs(x - near) + route.cost + far) / 2)
    ends = np.clip([after - 1, after, np.full(len(x), len(x))], 0, len(x) - 1)
    k, i = divmod(int(routes.times(x, x[ends]).argmax()), len(x))
    return int(order[i]), int(order[ends[k, i]])
