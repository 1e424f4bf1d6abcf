"""The steps from a request to an instance, in order."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from travelator.model.crs import parse_crs
from travelator.model.demand import Demand, TableOfTrips, TripParts, Trips, TripsOnMap, is_in_parts
from travelator.model.devices import Device, Elevator, Link
from travelator.model.errors import InputError
from travelator.model.levels import USUAL_LEVEL_HEIGHT
from travelator.model.projection import choose_projection
from travelator.model.source import UNREAD, Source, merge_sources, warning_of
from travelator.model.spaces import FloorPlan, Network, Plane, Space
from travelator.model.types import Amount
from travelator.model.units import Units, choose_units
from travelator.objectives import objective_named
from travelator.objectives.objective import check_listable
from travelator.prepare import devices, positions
from travelator.prepare.brief import local_brief
from travelator.prepare.demand import (
    CheckedDemand,
    System,
    check_demand,
    has_levels,
    read_with_levels,
)
from travelator.prepare.instance import Instance
from travelator.prepare.links import check_rides, local_links, with_ends_found
from travelator.prepare.reach import Reachable, keep_reachable
from travelator.prepare.request import Request
from travelator.spaces import load_space
from travelator.spaces.space import Backdrop, Joined, LoadedSpace, Projected
from travelator.travel.demand import (
    MOST_LISTED,
    MOST_TILED,
    ListedDemand,
    LocalDemand,
    PairedDemand,
    RemoteDemand,
)
from travelator.travel.metric import Metric
from travelator.travel.times import TravelTimes

if TYPE_CHECKING:
    from travelator.prepare.cluster import Cluster


class Loaded(NamedTuple):
    """A request's space and demand, once their files have been read."""

    space: LoadedSpace
    demand: CheckedDemand
    cluster: Cluster | None


def load(request: Request) -> Loaded:
    """It serves any request that differs only in its limits, its speeds or its new links."""
    space = load_space(_space_of(request))
    _check_saved_levels(request, space)
    return Loaded(space, *_load_demand(request, space, _devices_of(request)))


def prepare(request: Request, loaded: Loaded | None = None) -> Instance:
    """Read and check everything that a request names, and bring it into the engine's terms."""
    # Load.
    objective = objective_named(request.objective)
    space, demand, cluster = loaded or load(request)
    all_devices = _devices_of(request)
    if space.has_levels:
        devices.check_devices_on_levels(all_devices)
    else:
        devices.check_devices(all_devices, demand)
    request = with_ends_found(request, demand.sides, space)
    given_links = request.existing + request.links
    proposals = () if request.brief is None else request.brief.proposals
    all_links = given_links + proposals

    # Project.
    projected, warnings = _project(request, demand, all_links)
    units = projected.units

    # Join to the space.
    joined = space.join(projected)
    all_local_links = local_links(all_links, joined, units, space)
    links = all_local_links[: len(given_links)]
    local_proposals = all_local_links[len(given_links) :]
    check_rides(links)
    if joined.far_link_ends is not None:
        far_ends = joined.far_link_ends[2 * len(given_links) :]
        positions.check_proposals(proposals, far_ends, space.name, units)
    reachable = Reachable(demand, joined.points)
    if not request.keeps_impossible_trips:
        reachable = keep_reachable(request, demand, space, joined, links)

    # State the question.
    metric = joined.space.metric
    must_ride = demand.levels is not None or any(device.mandatory for device in all_devices)
    must_ride = must_ride and not space.has_levels
    existing = TravelTimes(metric, links[: len(request.existing)], must_ride)
    new_links = links[len(request.existing) :]
    local_demand: LocalDemand
    if cluster is None:
        local_demand = reachable.demand.to_local(reachable.points, must_ride, units.walk_speed)
    else:
        local_demand = cluster.to_local(projected.projection)
    is_listable = _is_listable(local_demand, metric)
    if space.has_levels:
        check_listable(local_demand, is_listable, "a plan with levels")
    deadline, local_deadline = _read_deadline(request.deadline, units)
    is_tiled = objective.sums_tiles and not is_listable and _fits_in_tiles(local_demand)
    objective.check(local_demand, is_listable or is_tiled, has_deadlines=deadline is not None)
    brief, site_source = None, UNREAD
    if request.brief is not None:
        brief, site_source = local_brief(
            request.brief, local_proposals, projected, space, objective.quantity
        )
    if brief is None and must_ride and not any(link.device.mandatory for link in links):
        raise InputError(
            "Trips across floors need an elevator. Give at least one: tv.Elevator().at(position)."
        )

    sources = [
        demand.source,
        space.source,
        warning_of(*warnings),
        joined.remarks,
        warning_of(*reachable.warnings),
        *(positions.source_of_links(link_set, units) for link_set in request.link_sets),
        site_source,
        _remarks_on_levels(request, space),
        warning_of(*joined.space.doubts_about(new_links or local_proposals)),
    ]
    return Instance(
        demand=reachable.demand,
        local_demand=local_demand,
        is_listable=is_listable,
        is_tiled=is_tiled,
        deadline=deadline,
        local_deadline=local_deadline,
        space=joined.space,
        findings=_findings(joined, reachable) if brief is None and not new_links else {},
        projection=projected.projection,
        units=units,
        objective=objective,
        existing=existing,
        links=new_links,
        brief=brief,
        given_links=given_links,
        source=merge_sources(sources, _describe(demand, reachable.demand, space)),
        drawing=space.drawing,
        label=request.settings.label,
    )


def _devices_of(request: Request) -> list[Device]:
    given = [link.device for link in request.existing + request.links]
    if request.brief is None:
        return given
    return [*given, *(link.device for link in request.brief.proposals), request.brief.device]


def _space_of(request: Request) -> Space:
    """Places that have levels give them to a space that names no column, and a plan its height."""
    space = request.space
    if not isinstance(space, Plane | Network | FloorPlan):
        return space
    if space.levels is None and has_levels(request.demand):
        space = replace(space, levels="level")
    settings = request.settings
    if space.level_height is None and settings.level_height not in (None, USUAL_LEVEL_HEIGHT):
        unit = " m" if settings.crs or settings.unit else ""
        space = replace(space, level_height=f"{settings.level_height!r}{unit}")
    return space


def _check_saved_levels(request: Request, space: LoadedSpace) -> None:
    if request.settings.step_free is not None and not space.has_levels:
        raise InputError("This plan was made with levels. Name their column again with --levels.")


def _load_demand(
    request: Request, space: LoadedSpace, all_devices: Sequence[Device]
) -> tuple[CheckedDemand, Cluster | None]:
    """The demand or, for trips in parts, a sample of it and the cluster that holds the rest."""
    settings = request.settings
    system = System(parse_crs(settings.crs) or space.crs, settings.unit or space.unit)
    skip_idle_trips = devices.only_walkways_are_mandatory(all_devices) and not space.has_levels
    given = request.demand
    if given is None:
        only_describes = request.only_describes or (space.has_levels and request.brief is None)
        given = space.default_places(only_describes)
    if isinstance(given, TripsOnMap):
        given = given.read(space.named_nodes())
    if space.has_levels:
        given = read_with_levels(given, space.level_column)
    if names_a_column(request.deadline):
        given = _with_deadlines(given, str(request.deadline))

    if isinstance(given, Trips | TripParts) and is_in_parts(given):
        from travelator.prepare.cluster import Cluster

        if not space.takes_remote_trips:
            raise InputError(
                "Trips in parts are solved in the open plane only. Sum them by pair of places."
            )
        cluster = Cluster(given, system, skip_idle_trips, request.patience)
        return cluster.sample, cluster

    demand = check_demand(given, system)
    if demand.is_listed and skip_idle_trips:
        demand = demand.without_idle_trips()
    return demand, None


def _project(
    request: Request, demand: CheckedDemand, links: Sequence[Link]
) -> tuple[Projected, list[str]]:
    """The places and the links' ends in a plane that suits the places, and any warnings."""
    coordinates = [side.xy for side in demand.sides]
    projection = choose_projection(coordinates, demand.origins.crs, demand.origins.unit)
    places = [projection.to_local(xy) for xy in coordinates]
    warnings = positions.check_distortion(projection, places)
    link_ends = positions.local_link_ends(links, projection)
    units = choose_units(projection.metres, request.walk_speed)
    is_default = request.demand is None
    projected = Projected(projection, units, demand.sides, places, link_ends, is_default, links)
    projected = projected._replace(judged=len(request.links))
    warnings += positions.doubts_about_system(projection, demand.origins.xy)
    return projected, [*warnings, *positions.doubts_about_ends(links, projected)]


def _read_deadline(deadline: Amount | None, units: Units) -> tuple[Amount | None, float]:
    """As a plan records it, and in local terms for the trips that have none of their own."""
    if deadline is None or names_a_column(deadline):
        return deadline, math.inf
    time = units.time(deadline, "deadline")
    if time == math.inf:
        raise InputError("The deadline is infinite. Give a time, such as 20min.")
    return time, time * units.walk_speed


def names_a_column(deadline: Amount | None) -> bool:
    """As against a time."""
    return isinstance(deadline, str) and not re.match(r"\s*([-+.]?\d|inf$)", deadline)


def _with_deadlines(demand: Demand, column: str) -> Trips:
    trips = demand.read_with_deadlines(column) if isinstance(demand, TableOfTrips) else None
    if trips is None:
        raise InputError(
            f"The deadline {column!r} is not a time such as 20min. To name a column, give a table "
            "of trips with --trips (tv.read_trips)."
        )
    return trips


def _remarks_on_levels(request: Request, space: LoadedSpace) -> Source:
    brief = request.brief if space.has_levels else None
    warnings = []
    if request.settings.step_free and not space.step_free:
        warnings.append("The plan was made with --step-free, and is now judged without it.")
    is_instant = brief is not None and brief.device == Elevator() and not brief.proposals
    if is_instant:
        warnings.append("A new elevator takes no time at all. Give its wait and ride as --delay.")
    notes = ("The site holds on every level.",) if brief and brief.within is not None else ()
    return Source(warnings=tuple(warnings), notes=notes)


def _findings(joined: Joined, reachable: Reachable) -> Backdrop:
    """The space's own, and the places that were dropped, each as a line of no length."""
    if not joined.findings:
        return {}
    dropped = np.setdiff1d(np.concatenate(joined.points), np.concatenate(reachable.points))
    positions = joined.space.metric.in_plane(dropped)
    return {**joined.findings, "dropped": list(np.column_stack([positions, positions]))}


def _is_listable(demand: LocalDemand, metric: Metric) -> bool:
    if isinstance(demand, RemoteDemand) or demand.size > MOST_LISTED:
        return False
    return metric.can_time_each_trip(demand.origins, demand.destinations)


def _fits_in_tiles(demand: LocalDemand) -> bool:
    if isinstance(demand, PairedDemand):
        return demand.size <= MOST_TILED
    return isinstance(demand, ListedDemand) and demand.size <= MOST_LISTED


def _describe(demand: CheckedDemand, kept: CheckedDemand, space: LoadedSpace) -> str:
    text = demand.source.text
    dropped = demand.places_read - kept.places_read
    if dropped:
        text += f", less {dropped:,} dropped"
    if space.source.text:
        text += f", on {space.source.text}"
    return text
