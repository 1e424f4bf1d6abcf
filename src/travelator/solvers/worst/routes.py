"""The routes that a trip could take over links that are still to be placed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from travelator.solvers.convex.route_cost import RouteCost, Walk
from travelator.solvers.ends import ends_of, link_of, opposite
from travelator.solvers.problem import Problem
from travelator.travel.times import TravelTimes

Stop: TypeAlias = int | complex  # the number of a new link's end, or a fixed point


def routes_over_new_links(
    problem: Problem, origin: complex, destination: complex, links_used: int
) -> Iterator[tuple[RouteCost, int]]:
    """Each route that rides a new link, with how many links are then in use.

    Links that are not yet in use are interchangeable, and so are their two ends. So only one of
    each is offered.
    """
    device = problem.device
    one_floor = problem.existing.without_mandatory()

    # `has_crossed` says that the trip has had its one mandatory ride, or needs none.
    def hops(here: Stop, there: Stop, has_crossed: bool) -> Iterator[tuple[RouteCost, bool]]:
        for hop in _hops(one_floor, here, there):
            yield hop, has_crossed
        if not (has_crossed or device.mandatory):
            for hop in _hops(problem.existing, here, there):
                yield hop, True

    def onward(
        route: RouteCost, here: Stop, has_crossed: bool, used: int, ridden: set[int]
    ) -> Iterator[tuple[RouteCost, int]]:
        """Every way to finish a route: go to the destination, or first ride one more new link."""
        if route.links:
            for hop, is_across in hops(here, destination, has_crossed):
                if is_across:
                    yield route.then(hop), used
        if has_crossed and (device.mandatory or len(ridden) == problem.count):
            return
        for link, board in _boardings(problem, used):
            if has_crossed and link in ridden:
                continue
            for hop, is_across in hops(here, board, has_crossed):
                # A link may be worth riding once before the crossing, and once after it.
                ridden_here = ridden if is_across == has_crossed else set()
                if link in ridden_here:
                    continue
                yield from onward(
                    route.then(hop, device.delay, (link,)),
                    here=opposite(board),
                    has_crossed=is_across or device.mandatory,
                    used=max(used, link + 1),
                    ridden=ridden_here | {link},
                )

    return onward(RouteCost(0.0), origin, problem.existing.can_walk, links_used, set())


def _boardings(problem: Problem, links_used: int) -> Iterator[tuple[int, int]]:
    """Each new link that could be ridden next, with the end where it is boarded."""
    for link in range(min(links_used + 1, problem.count)):
        a, b = ends_of(link)
        yield link, a
        if problem.device.two_way and link < links_used:
            yield link, b


def _hops(times: TravelTimes, here: Stop, there: Stop) -> Iterator[RouteCost]:
    """The ways between two stops, on foot and on existing links. At least one is a link's end."""
    if not isinstance(here, int):
        assert isinstance(there, int)
        return _hops_with_point(times, there, here, leaving_point=True)
    if not isinstance(there, int):
        return _hops_with_point(times, here, there, leaving_point=False)
    return _hops_between_ends(times, here, there)


def _hops_between_ends(times: TravelTimes, here: int, there: int) -> Iterator[RouteCost]:
    if times.can_walk:
        yield RouteCost(0.0, (Walk(here, other_end=there),))
    for route in times.routes:
        walks = (Walk(here, complex(route.board)), Walk(there, complex(route.alight)))
        yield RouteCost(route.cost, walks)


def _hops_with_point(
    times: TravelTimes, end: int, point: complex, leaving_point: bool
) -> Iterator[RouteCost]:
    if times.can_walk:
        yield RouteCost(0.0, (Walk(end, point),))
    for cost, anchor in times.anchors(point, leaving_point):
        if not times.can_walk or cost < times.metric.walk(point, anchor):
            yield RouteCost(float(cost), (Walk(end, complex(anchor)),))


def quick_bound(problem: Problem, route: RouteCost, others: Sequence[RouteCost]) -> float:
    """A bound on the slowest of a new route and some others, with no cone program.

    A route from s to t must ride whatever part of d(s, t) it does not walk. So

        time >= least_time + (1 - pace) * walks,   where least_time = fixed + pace * d(s, t).

    Let another route, from s' to t', ride the same link. The two walks to one end cover at least
    d(s, s') between them, and those from the other end d(t', t). So

        time + time' >= least_time + least_time' + (1 - pace) * (d(s, s') + d(t', t)),

    and the slower of the two takes at least half of that. A route over k links is chained to
    one other route on each link in the same way, and the sum is over k + 1 routes.
    """
    if len(route.walks) != len(route.links) + 1:  # it rides an existing link between two new ones
        return route.fixed
    distance = problem.metric.walk
    is_elevator = problem.device.is_elevator
    pace = 0.0 if is_elevator else problem.device.pace

    def least_time(route: RouteCost) -> float:
        return route.fixed + pace * distance(route.walks[0].point, route.walks[-1].point)

    # Follow the route's links in turn. On each, borrow another route that rides that link alone.
    # A chain is the sum so far, and the fixed point that it has reached.
    first, *between, last = route.walks
    boards = [first.end, *(walk.other_end for walk in between if walk.other_end is not None)]
    chains = [(0.0, first.point)]
    for board in boards:
        entries = (board, opposite(board)) if is_elevator else (board,)
        riders = [other for other in others if other.links == (link_of(board),)]
        if not riders:
            return least_time(route)
        longer_chains = []
        for other in riders:
            own = least_time(other)
            points = {walk.end: walk.point for walk in other.walks}
            for entry in entries:
                sums = [total + (1 - pace) * distance(tip, points[entry]) for total, tip in chains]
                longer_chains.append((own + max(sums), points[opposite(entry)]))
        chains = longer_chains

    sums = [total + (1 - pace) * distance(tip, last.point) for total, tip in chains]
    own = least_time(route)
    return max(own, (own + max(sums)) / (len(boards) + 1))
