"""Find the best place for links."""

from collections.abc import Callable

from travelator.api.links import as_link_set
from travelator.api.plan import Infeasible, Plan
from travelator.model.demand import Demand
from travelator.model.devices import Device
from travelator.model.results import Progress
from travelator.model.spaces import Network, Space
from travelator.model.types import Amount, LinksLike, TableLike
from travelator.plan.record import make_plan
from travelator.prepare.request import make_brief, make_search_options, request_to_place
from travelator.prepare.steps import prepare
from travelator.solve import solve


def locate(
    demand: Demand | Network,
    device: Device,
    *,
    count: int = 1,
    objective: str = "worst",
    target: Amount | None = None,
    within: TableLike = None,
    existing: LinksLike = (),
    space: Space | None = None,
    walk_speed: Amount | None = None,
    tolerance: float | None = None,
    time_limit: Amount | None = None,
    method: str = "auto",
    seed: int = 0,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Place links so that the worst trip, or the mean trip, is as short as it can be.

    Args:
        demand: places with every trip between them: coordinates, a file, a table or `Places`.
            Or a `Between`, `Trips` or `Floors`, or a `Network` whose nodes are the places.
        device: a `Walkway`, `Escalator` or `Elevator`.
        count: the most links to place. Fewer come back when the rest add nothing.
        objective: "worst" or "mean".
        target: a time to meet with the least total length.
        within: polygons, or a file of them, where the ends may stand. On a line, stretches as
            (from, to).
        existing: links that are there already: links, a plan, a saved plan or a line layer.
        space: a `Plane`, `Network` or `FloorPlan`.
        walk_speed: 1.34 m/s unless it is given, or 1 for plain coordinates.
        tolerance: how far the time may lie above the bound, relatively. The default is 1e-6, or
            0.05 for the methods "rotate" and "grid".
        time_limit: seconds of search, after which the best plan so far comes back with its
            bound. Ctrl-C during the search has the same effect. The limit waits until there is
            some plan under which every trip is possible.
        method: "auto" is the fastest exact one. "chan", "rotate" and "grid" are the paper's.
        seed: for the paper's randomised methods.
        progress: a function that is called often, with a `Progress`.

    Raises:
        InputError: if the input cannot be used.
        Infeasible: if the target is out of reach.

    Example:
        >>> gates = tv.Places([(0, 0), (300, 0), (300, 400)], unit="m", ids=["A1", "B4", "C9"])
        >>> plan = tv.locate(gates, tv.Walkway(speed="2 m/s", max_length="200 m"))
        >>> plan
        <Plan, optimal: One walkway of 200 m cuts the worst trip from 6 min 13 s to 5 min 24 s>
        >>> plan.critical_trips[0].origin, plan.critical_trips[0].destination
        ('A1', 'C9')
    """
    brief = make_brief(device, count, target, within)
    options = make_search_options(method, tolerance, time_limit, seed, progress)
    request = request_to_place(brief, demand, objective, as_link_set(existing), space, walk_speed)

    instance = prepare(request._replace(patience=options.time_limit))
    solution = solve(instance, options)
    plan = make_plan(Plan, instance, solution)

    if target is not None and plan.target is None:
        from travelator.report.verdict import out_of_reach

        raise Infeasible(out_of_reach(plan), plan)
    return plan
