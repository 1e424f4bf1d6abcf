"""The routes that a trip could take over links that are still to be placed."""

from collections.abc import Iterator

from ..worst.routes import Routes
from .cone import End, Path
from .problem import Problem


def _hops(routes: Routes, x: End, y: End) -> Iterator[Path]:
    """The ways from x to y on foot and on links that exist. At least one of the two is a new link's end."""
    if routes.direct:
        yield Path(0.0, ((x, y),))
    if isinstance(x, int) and isinstance(y, int):
        for route in routes.routes:
            yield Path(route.cost, ((x, complex(route.board)), (complex(route.alight), y)))
        return
    point, end = (y, x) if isinstance(x, int) else (x, y)
    for cost, anchor in routes.anchors(point, leaving=end is y)[routes.direct :]:
        if not routes.direct or cost < routes.ground.walk(point, anchor):
            yield Path(float(cost), ((complex(anchor), end),))


def paths_of(problem: Problem, start: complex, end: complex, used: int) -> Iterator[tuple[Path, int]]:
    """Each route that rides a new link, and how many links are then in use.

    Links not yet used are interchangeable, and so are their two ends: only one of each is offered.
    """
    spec, fixed, free = problem.spec, problem.fixed, problem.fixed.optional()

    def hops(x: End, y: End, crossed: bool) -> Iterator[tuple[Path, bool]]:
        yield from ((hop, crossed) for hop in _hops(free, x, y))
        if not (crossed or spec.mandatory):
            yield from ((hop, True) for hop in _hops(fixed, x, y))

    def onward(path: Path, at: End, crossed: bool, used: int, ridden: set[int]) -> Iterator[tuple[Path, int]]:
        # `crossed` says that the trip has had its one mandatory ride, or needs none.
        if path.links:
            yield from ((path.then(hop), used) for hop, done in hops(at, end, crossed) if done)
        if crossed and spec.mandatory:
            return
        for link in range(min(used + 1, problem.count)):
            ride = Path(spec.delay, (), (link,))
            for board in (2 * link, 2 * link + 1)[: 1 + (spec.two_way and link < used)]:
                for hop, now in hops(at, board, crossed):
                    so_far = ridden if now == crossed else set()
                    if link not in so_far:
                        state = now or spec.mandatory, max(used, link + 1), so_far | {link}
                        yield from onward(path.then(hop).then(ride), board ^ 1, *state)

    return onward(Path(0.0, ()), start, fixed.direct, used, set())
