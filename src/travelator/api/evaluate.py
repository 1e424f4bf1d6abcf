"""Judge links that the user has placed."""

import math
from typing import Any

import numpy as np

from ..model.demand import Between, Demand, Places, numbers
from ..model.errors import InputError
from ..model.outcome import Trip
from ..model.spaces import Network, Plane, Space
from ..model.types import Amount, Floats
from ..solvers.problem import Solution
from ..worst.demand import Pairs, Worst
from ..worst.finder import SMALL, decide, disks_apply, finder_for
from ..worst.ground import Norm
from ..worst.routes import Routes
from .links import gather
from .plan import Plan, make_plan
from .scene import PlanScene
from .setting import Setting
from .travel import as_places

_ROUNDING = 1e-12


class _Given:
    """Some links in their setting. A plan, saved or not, brings the settings that it was made with."""

    def __init__(
        self, demand: Any, links: Any, existing: Any, space: Any, walk_speed: Amount | None, bare: bool = False
    ) -> None:
        new, old = gather(links), gather(existing)
        self.saved = saved = new.settings
        made_in = saved.get("space", {"kind": "plane", "p": 2})
        if space is None and not isinstance(demand, Network):
            if made_in["kind"] != "plane":
                flag = made_in["kind"].replace("_", "-")
                raise InputError(f"This plan was made on a {flag}. Give it again with --{flag} (space= in Python).")
            space = Plane(made_in["p"])
        built = [*old.existing, *old.links] or list(new.existing)
        given = [*built, *new.links]
        walk_speed = saved.get("walk_speed") if walk_speed is None else walk_speed
        system = saved.get("crs"), saved.get("unit")
        self.setting = setting = Setting(demand, given, None, space, walk_speed, system, bare=bare)
        setting.note_links(new)
        setting.note_links(old)
        self.links = [setting.link(ride, k.device, k) for ride, k in zip(setting.rides, given, strict=True)]
        self.before = Routes(setting.terrain.ground, setting.rides[: len(built)], setting.crossing)
        self.new = setting.rides[len(built) :]
        self.after = self.before.plus(self.new)
        if self.after.impossible:
            raise InputError("Trips across floors need an elevator. Give at least one: tv.Elevator().at(position).")

    def check(self, method: str) -> str:
        pairs = isinstance(self.setting.journeys, Pairs) and isinstance(self.after.ground, Norm)
        if method not in ("auto", "disks", "dominance"):
            raise InputError(f"Unknown method {method!r} for the worst trip. Use auto, disks or dominance.")
        if method == "disks" and not (pairs and disks_apply(self.after)):
            raise InputError("The method disks is for sets of places and one optional link in the Euclidean plane.")
        if method == "dominance" and not (pairs and not self.after.direct):
            raise InputError("The method dominance is for sets of places in the plane and mandatory links.")
        return method


def _possible(worst: Worst, setting: Setting) -> Worst:
    if worst.time == math.inf:
        origin, destination = setting.travel.labels(worst.i, worst.j)[:2]
        raise InputError(
            f"With these links there is no way from {origin} to {destination}. Add a link that joins them."
        )
    return worst


def evaluate(
    demand: Demand | Network,
    links: Any,
    *,
    objective: str | None = None,
    existing: Any = (),
    space: Space | None = None,
    walk_speed: Amount | None = None,
    method: str = "auto",
) -> Plan:
    """The plan of your own `links`: a link, several, a plan, a saved plan or a line layer.

    A plan brings its own objective, existing links, norm and walking speed, unless you give others.
    The other arguments are those of `locate` and `diameter`.
    """
    given = _Given(demand, links, existing, space, walk_speed)
    setting, objective = given.setting, objective or given.saved.get("objective", "worst")
    setting.check_objective(objective)
    setting.terrain.check_links(given.new)
    finder = finder_for(setting.journeys, setting.terrain.ground, given.check(method))
    before, worst = finder(given.before), _possible(finder(given.after), setting)
    return make_plan(
        setting,
        (given.before, before),
        Solution(tuple(given.new), worst.time, worst=worst, seen=[before]),
        given.links,
        status="evaluated",
        lower_bound=None,
        objective=objective,
        target=None,
        tolerance=None,
        method=method,
        _request={},
    )


def diameter(
    demand: Demand | Network,
    links: Any = (),
    *,
    existing: Any = (),
    space: Space | None = None,
    walk_speed: Amount | None = None,
    method: str = "auto",
) -> Trip:
    """The worst trip under some links.

    `method` "auto" is the fastest. "disks", for one link in the Euclidean plane, and "dominance", for elevators
    and other mandatory links, are the paper's searches, which "auto" falls back on by itself.
    """
    given = _Given(demand, links, existing, space, walk_speed)
    setting = given.setting
    worst = _possible(finder_for(setting.journeys, given.after.ground, given.check(method))(given.after), setting)
    return PlanScene(setting, given.before, given.new, given.links, (worst, worst)).trip(given.after, worst)


def diameter_at_most(
    demand: Demand | Network,
    links: Any,
    time: Amount,
    *,
    existing: Any = (),
    space: Space | None = None,
    walk_speed: Amount | None = None,
    method: str = "auto",
) -> bool:
    """Whether no trip takes longer than `time`, give or take rounding of one part in 10**12.

    For one link among many places in the Euclidean plane, this is the paper's O(n log n) decision procedure.
    """
    given = _Given(demand, links, existing, space, walk_speed)
    units, journeys, routes = given.setting.units, given.setting.journeys, given.after
    if isinstance(time, int | float | np.number) and time < 0:
        return False
    limit = units.time(time, "time") * units.walk_speed * (1 + _ROUNDING)
    given.check(method)
    if isinstance(journeys, Pairs) and disks_apply(routes) and limit < math.inf:
        large = max(len(journeys.origins), len(journeys.destinations)) > SMALL
        if method == "disks" or large:
            return decide(routes, journeys.origins, journeys.destinations, limit) is None
    return finder_for(journeys, routes.ground, method)(routes, limit).time <= limit


def travel_time(
    origins: Any,
    destinations: Any,
    links: Any = (),
    *,
    existing: Any = (),
    space: Space | None = None,
    walk_speed: Amount | None = None,
) -> Floats:
    """The time of each trip, broadcasting as NumPy does. It is infinite where there is no way.

    The last axis holds x and y. Positions are numbers on a line if the links' ends are, or, with no links, if
    the last axes are not both of length 2.
    """
    sides = [
        as_places(side) if isinstance(side, Places) or hasattr(side, "geom_type") else numbers(side, "positions")
        for side in (origins, destinations)
    ]
    arrays = [side.xy if isinstance(side, Places) else side for side in sides]
    links, existing = gather(links), gather(existing)
    ends = [link.a for each in (links, existing) for link in (*each.links, *each.existing)]
    flat = all(array.shape[-1:] == (2,) for array in arrays)
    if ends and isinstance(ends[0], tuple) and not flat:
        raise InputError(
            f"The positions have shapes {arrays[0].shape} and {arrays[1].shape}. The last axis must be x and y."
        )
    tail = (2,) if flat and not (ends and isinstance(ends[0], float)) else ()
    shapes = [array.shape[: array.ndim - len(tail)] for array in arrays]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            f"Origins of shape {shapes[0]} and destinations of shape {shapes[1]} do not broadcast."
        ) from None
    if 0 in shape:
        return np.empty(shape)
    places = [
        Places(array.reshape(-1, *tail), crs=getattr(side, "crs", None), unit=getattr(side, "unit", None))
        for side, array in zip(sides, arrays, strict=True)
    ]
    given = _Given(Between(*places), links, existing, space, walk_speed, bare=True)
    journeys = given.setting.journeys
    assert isinstance(journeys, Pairs)
    times = given.after.times(journeys.origins.reshape(shapes[0]), journeys.destinations.reshape(shapes[1]))
    return np.asarray(times / given.setting.units.walk_speed)
