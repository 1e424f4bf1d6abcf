"""The routes that a trip could take over links that are still to be placed."""

from collections.abc import Iterator, Sequence

from ..worst.routes import Routes
from .cone import End, Path
from .problem import Problem


def _hops(routes: Routes, x: End, y: End) -> Iterator[Path]:
    """The ways from x to y on foot and on links that exist. At least one of the two is a new link's end."""
    end, other = (x, y) if isinstance(x, int) else (int(y.real), x)
    if routes.direct:
        yield Path(0.0, ((end, other),))
    if isinstance(other, int):
        for route in routes.routes:
            yield Path(route.cost, ((end, complex(route.board)), (other, complex(route.alight))))
        return
    for cost, anchor in routes.anchors(other, leaving=other is x)[routes.direct :]:
        if not routes.direct or cost < routes.ground.walk(other, anchor):
            yield Path(float(cost), ((end, complex(anchor)),))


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


def quick_bound(problem: Problem, path: Path, others: Sequence[Path]) -> float:
    """A bound on the slowest of a new path and some others, with no cone program.

    A path between two fixed points takes at least `pace` times their distance, plus 1 - pace times its walks.
    Paths that use the same ends cannot all have short walks: joined up, those walks must reach from one fixed
    point to another.
    """
    walk, spec = problem.fixed.ground.walk, problem.spec
    pace = 0.0 if spec.is_point else spec.pace

    def floor(path: Path) -> float:
        return path.cost + pace * float(walk(path.walks[0][1], path.walks[-1][1]))

    if len(path.walks) != len(path.links) + 1:  # it rides an existing link between two new ones
        return path.cost
    # Follow the path's links in turn. On each, borrow the walks of another path that rides it alone.
    boards = [path.walks[0][0], *(int(to.real) for _, to in path.walks[1:-1])]
    chains, bound = [(0.0, path.walks[0][1])], floor(path)
    for board in boards:
        riders = [(floor(other), dict(other.walks)) for other in others if other.links == (board // 2,)]
        if not riders:
            return bound
        chains = [
            (max(total + least + (1 - pace) * walk(at, points[on]) for total, at in chains), points[on ^ 1])
            for least, points in riders
            for on in ((board, board ^ 1) if spec.is_point else (board,))
        ]
    longest = max(total + (1 - pace) * walk(at, path.walks[-1][1]) for total, at in chains)
    return max(bound, float(bound + longest) / (len(boards) + 1))
