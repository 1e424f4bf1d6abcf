"""A problem's input, checked and carried into the engine's frame and units."""

import cmath
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..files.links import LinkSet
from ..model.crs import parse_crs
from ..model.demand import Source, TripParts, Trips, is_lazy
from ..model.devices import SLOW_LINK, Device, Link, make_device, positions
from ..model.errors import InputError, roughly
from ..model.frame import Frame
from ..model.spaces import FloorPlan, Network, Plane
from ..model.types import Amount, Points
from ..model.units import Units, metres_in
from ..worst.demand import Journeys, Partitioned
from ..worst.routes import Ride, Spec
from .terrain import Terrain, extent
from .travel import resolve

if TYPE_CHECKING:
    from ..solvers.site import Site

MOST_LINKS = 32  # given, whether existing or evaluated
MOST_LISTED = 5_000_000  # trips, for the mean


def _terrain(space: Any) -> Terrain:
    if space is None or isinstance(space, Plane):
        return Terrain(space or Plane())
    if not isinstance(space, Network | FloorPlan):
        raise InputError(f"The space is a {type(space).__name__}. Give tv.Plane, tv.Network or tv.FloorPlan.")
    from .graphs import Building, Streets

    return Streets(space) if isinstance(space, Network) else Building(space)


class Setting:
    """`links` are those with a place, and `device` is the one to be placed, if any.

    `system` is a coordinate system and a unit for places that have neither. A `bare` setting times trips as they
    are given, possible or not.
    """

    def __init__(
        self,
        demand: Any,
        links: Sequence[Link],
        device: Device | None,
        space: Any,
        walk_speed: Amount | None,
        system: tuple[Any, str | None] = (None, None),
        *,
        bare: bool = False,
    ) -> None:
        if len(links) > MOST_LINKS:
            raise InputError(f"There are {len(links)} links, and the limit is {MOST_LINKS}. Give fewer.")
        if isinstance(demand, Network) and space is None:
            demand, space = None, demand
        self.terrain = terrain = _terrain(space)
        self.warnings = terrain.warnings
        devices = [link.device for link in links] + ([device] if device else [])
        mandatory = {each.name for each in devices if each.mandatory}
        crs, unit = parse_crs(system[0]) or terrain.crs, system[1] or terrain.unit

        cluster = None
        if isinstance(demand, TripParts) or (isinstance(demand, Trips) and is_lazy(demand.origins)):
            from .cluster import Cluster, parts_of

            if type(terrain) is not Terrain:
                raise InputError("Trips in parts are solved in the open plane only. Sum them by pair of places.")
            parts = demand if isinstance(demand, TripParts) else parts_of(demand)
            travel = (cluster := Cluster(parts, mandatory == {"walkway"}, crs, unit)).travel
        else:
            travel = resolve(terrain.default_places() if demand is None else demand, crs, unit)
            if travel.kind == "trips" and mandatory == {"walkway"}:
                travel = travel.moving()
        _check_devices(travel.kind, devices)
        self.crossing = bool(mandatory) or travel.kind == "floors"
        self.inputs: list[Path] = [*travel.source.paths, *terrain.source.paths]
        self.warnings[:0] = travel.source.warnings

        self.frame = frame = Frame([side.xy for side in travel.sides], travel.origins.crs, travel.origins.unit)
        self.units = Units.of(frame.metres, walk_speed)
        self._positions = [frame.local(side.xy) for side in travel.sides]
        self._check_distortion()
        ends = [self._ends(link) for link in links]
        self._check_ends(links, ends)
        *sides, nodes = terrain.settle(frame, travel, [*self._positions, np.concatenate([np.empty(0), *ends])])
        pairs = nodes.reshape(-1, 2).tolist()
        self.rides = [Ride(a, b, self.spec(link.device)) for (a, b), link in zip(pairs, links, strict=True)]

        self.travel = travel if bare else terrain.reachable(travel, sides, self.rides, device is not None)
        if self.travel is not travel:  # the places that are left keep their nodes
            sides = [side[rows] for side, rows in zip(sides, self.travel.rows, strict=False)]
        self.journeys: Journeys = (
            cluster.journeys(frame) if cluster else self.travel.journeys(sides[0], sides[-1], bool(mandatory))
        )

    def _check_distortion(self) -> None:
        distortion = max(map(self.frame.distortion, self._positions))
        if distortion > 0.1:
            raise InputError(
                f"The places cover too wide an area to flatten: the distortion would be {distortion:.0%}, and the "
                "limit is 10%. Look for a misplaced row or swapped columns, or solve one region at a time."
            )
        if distortion > 0.001:
            self.warnings.append(
                f"The area is wide: the distortion from flattening it may lengthen a distance by {distortion:.2%}."
            )

    def _ends(self, link: Link) -> Points:
        try:
            return self.frame.local(np.array([link.a, link.b]), link.crs)
        except InputError as error:
            raise InputError(f"The link from {link.a} to {link.b} does not fit the places. {error}") from None

    def _check_ends(self, links: Sequence[Link], ends: list[Points]) -> None:
        if any(link.crs for link in links) and self.frame.crs is None:
            self.warnings.append("The places have no coordinate system, so the links' own was ignored. See --crs.")
        if links and self.frame.crs is not None:
            middle, reach = extent(self._positions)
            for number, pair in enumerate(ends, 1):
                if 0 < 100 * reach < np.abs(pair - middle).min():
                    self.warnings.append(f"Link {number} is far from all the places. Give x or longitude first.")

    def note(self, *sources: Source) -> None:
        """Keep the paths and the warnings of more input."""
        self.inputs += (merged := Source.merged(sources)).paths
        self.warnings += merged.warnings

    def note_links(self, given: LinkSet) -> None:
        """The same for links, which may come from a plan that was made under other settings."""
        self.note(given.source)
        speed, unit = given.settings.get("walk_speed"), given.settings.get("unit")
        if speed not in (None, self.units.walk_speed) and any(
            k.speed != math.inf for k in given.links + given.existing
        ):
            self.warnings.append(
                f"A plan's speeds are multiples of walking speed, which was {speed:g} and is now "
                f"{self.units.walk_speed:g}. So its links' speeds over the ground have changed with it."
            )
        if unit is not None and metres_in(unit) != self.frame.metres:
            self.warnings.append(f"A plan was made with the unit {unit}, and is now read in the places' own unit.")

    def check_objective(self, objective: str) -> None:
        if objective not in ("worst", "mean"):
            raise InputError(f"Unknown objective {objective!r}. Use worst or mean.")
        if objective == "worst":
            return
        if isinstance(self.journeys, Partitioned):
            raise InputError("Trips in parts are solved for the worst trip only. Sum them by pair for the mean.")
        if self.journeys.size > MOST_LISTED or not self.terrain.affords(self.journeys):
            raise InputError(
                f"The mean is limited to {MOST_LISTED:,} trips, and on a graph to 50 million pairs of a place and a "
                f"node. Here are {self.journeys.size:,} trips. Group the places into fewer, with weights."
            )

    def spec(self, device: Device, limits: bool = False) -> Spec:
        """A device in the engine's terms, with its `limits` if it is still to be placed."""
        units = self.units
        speed = math.inf if device.name == "elevator" else units.speed(device.speed)
        if speed <= 1 and not self.terrain.slow_links:
            raise InputError(f"The speed {device.speed} is no faster than walking, so no one would ride. {SLOW_LINK}")
        heading, max_length = None, math.inf
        if limits and device.max_length is not None:
            max_length = units.length(device.max_length, "maximum length")
        if limits and device.angle is not None and not self.frame.on_line:
            heading = {0.0: 1 + 0j, 90.0: 1j}.get(device.angle % 180, cmath.rect(1, math.radians(device.angle % 180)))
        elif limits and device.angle is not None and device.angle % 180:
            raise InputError("A link among places on a line lies along that line. Drop the angle.")
        delay = units.time(device.delay, "delay") * units.walk_speed
        return Spec(1 / speed, delay, device.one_way, device.mandatory, heading, max_length, device.name)

    def link(self, ride: Ride, device: Device, given: Link | None = None) -> Link:
        """A ride in the user's terms. The ends of a `given` link stay as they were typed."""
        ground = self.terrain.ground
        a, b = positions(self.frame.user(ground.position(np.array(ride[:2]))))
        if given is not None and given.crs in (None, self.frame.crs_name):
            a, b = given.a, given.b
        speed = None if ride.spec.is_point else self.units.speed(device.speed)
        delay = self.units.time(device.delay, "delay")
        plain = make_device(device.name, speed, delay=delay, one_way=device.one_way, mandatory=device.mandatory)
        return Link(plain, a, b, float(ground.span(ride.a, ride.b)), self.frame.crs_name)

    def site(self, within: Any) -> "Site":
        import shapely

        from ..files.shapes import read_area, read_stretches
        from ..solvers.site import Site

        if self.frame.on_line:
            stretches = self.frame.local(read_stretches(within).ravel()).reshape(-1, 2)
            height = np.ptp(stretches)
            shape = shapely.union_all(shapely.box(stretches[:, 0], -height, stretches[:, 1], height))
        else:
            area = read_area(within, "site")
            shape = area.local(self.frame, follow_edges=True)
            self.note(area.source)
        middle, reach = extent(self._positions)
        if 0 < 20 * reach < (gap := shape.distance(shapely.Point(middle.real, middle.imag))):
            raise InputError(
                f"The site is {roughly(gap)}{' m' * bool(self.frame.metres)} from the places, "
                "far beyond them all. Check its coordinate system, and that x or longitude comes first."
            )
        return Site(shape)


def _check_devices(kind: str, devices: list[Device]) -> None:
    names = {device.name for device in devices}
    if kind == "floors" and names - {"elevator"}:
        raise InputError(
            "Trips across floors take only elevators, new or existing. For a walkway or an escalator, give "
            "two floors as origins and destinations with --to (tv.Between)."
        )
    if kind == "places" and (vertical := names - {"walkway"}):
        raise InputError(
            f"An {min(vertical)} needs a second floor. Give it with --to FILE (tv.Between), or give the places' "
            "levels with --floor COLUMN (tv.Floors) for an elevator."
        )
