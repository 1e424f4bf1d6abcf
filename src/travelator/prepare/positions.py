"""The places, the links' ends and the site in the local plane, and signs that they do not fit."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from travelator.files.readers.links import LinkSet
from travelator.model.arrays import middle_and_reach
from travelator.model.crs import crs_name, kilometres_outside_area
from travelator.model.devices import Link
from travelator.model.errors import InputError
from travelator.model.phrases import roughly, short_place_name
from travelator.model.source import UNREAD, Source, merge_sources
from travelator.model.types import Floats, Points, TableLike
from travelator.model.units import Units, metres_in
from travelator.spaces.space import Projected

if TYPE_CHECKING:
    from travelator.model.projection import Projection
    from travelator.solvers.site import Site

_MOST_DISTORTION = 0.1
_MOST_QUIET_DISTORTION = 0.001

# In multiples of the places' own reach from their middle.
_FAR_LINK = 100
_FAR_SITE = 20

_FAR_FROM_AREA = 500  # kilometres; whole countries use one zone of UTM well beyond its edges


def local_link_ends(links: Sequence[Link], projection: Projection) -> Points:
    """The two ends of each link in turn."""
    ends = [np.empty(0)]
    for link in links:
        try:
            ends.append(projection.to_local(np.array([link.a, link.b]), link.crs))
        except InputError as error:
            raise InputError(
                f"The link from {link.a} to {link.b} does not fit the places. {error}"
            ) from None
    return np.concatenate(ends)


def check_distortion(projection: Projection, sides: Sequence[Points]) -> list[str]:
    """Refuse an area that is too wide to flatten. Give a warning for one that is only wide."""
    distortion = max(map(projection.distortion, sides))
    if distortion > _MOST_DISTORTION:
        raise InputError(
            f"The places cover too wide an area to flatten: the distortion would be "
            f"{distortion:.0%}, and the limit is {_MOST_DISTORTION:.0%}. Look for a misplaced row "
            "or swapped columns, or solve one region at a time."
        )
    if distortion > _MOST_QUIET_DISTORTION:
        return [
            "The area is wide: the distortion from flattening it may lengthen a distance by "
            f"{distortion:.2%}."
        ]
    return []


def doubts_about_system(projection: Projection, xy: Floats) -> list[str]:
    """A warning if the first place lies far from the area that its system is meant for."""
    crs = projection.crs
    if crs is None or kilometres_outside_area(xy[0], crs) <= _FAR_FROM_AREA:
        return []
    fix = "Check --crs."
    if kilometres_outside_area(xy[0, ::-1], crs) <= _FAR_FROM_AREA:
        fix = "They would lie in it with x and y swapped: see --x and --y."
    return [f"The places lie far outside the area that {crs_name(crs):.40} is meant for. {fix}"]


def doubts_about_ends(links: Sequence[Link], projected: Projected) -> Iterator[str]:
    """Warnings of links whose coordinates may not be meant as they were read."""
    if projected.projection.crs is None:
        if any(link.crs for link in links):
            yield "The places have no coordinate system, so the links' own was ignored. See --crs."
        return
    if not links:
        return
    middle, reach = middle_and_reach(list(projected.points))
    for number, ends in enumerate(projected.link_ends.reshape(-1, 2), 1):
        if 0 < _FAR_LINK * reach < np.abs(ends - middle).min():
            yield f"Link {number} is far from all the places. Give x or longitude first."


def check_proposals(proposals: Sequence[Link], far_ends: Floats, space: str, units: Units) -> None:
    """Refuse one with an end that is far from the space. `far_ends` is 0 for the near ones."""
    for number, (link, ends) in enumerate(zip(proposals, far_ends.reshape(-1, 2), strict=True), 1):
        if ends.any():
            distance = roughly(ends.max(), units.metres is not None)
            raise InputError(
                f"{proposal_name(link, number)} has an end {distance} from the {space}. Check its "
                "coordinates, or allow that much with --max-snap."
            )


def proposal_name(link: Link, number: int) -> str:
    """To begin a sentence."""
    return f"Proposal {short_place_name(str(number), link.name)}"


def source_of_links(links: LinkSet, units: Units) -> Source:
    """How some links were read, with warnings if their plan was made under other settings."""
    warnings = list(links.source.warnings)
    walk_speed = links.settings.walk_speed
    has_finite_speed = any(link.device.speed != math.inf for link in links.all_links)
    if walk_speed not in (None, units.walk_speed) and has_finite_speed:
        warnings.append(
            f"A plan's speeds are multiples of walking speed, which was {walk_speed:g} and is now "
            f"{units.walk_speed:g}. So its links' speeds over the ground have changed with it."
        )
    unit = links.settings.unit
    if unit is not None and metres_in(unit) != units.metres:
        warnings.append(
            f"A plan was made with the unit {unit}, and is now read in the places' own unit."
        )
    return links.source._replace(warnings=tuple(warnings))


def local_site(within: TableLike, projected: Projected) -> tuple[Site, Source]:
    """Where ends may stand, and how that was read. On a line, each stretch becomes a box."""
    import shapely

    from travelator.files.readers.areas import read_area, read_stretches
    from travelator.solvers.site import Site
    from travelator.spaces.frame import MapSystem, frame_for, local_area

    projection = projected.projection
    if projection.on_line:
        stretches = projection.to_local(read_stretches(within).ravel()).reshape(-1, 2)
        height = np.ptp(stretches)
        shape = shapely.union_all(shapely.box(stretches[:, 0], -height, stretches[:, 1], height))
        source = UNREAD
    else:
        area = read_area(within, "site", {})
        system = MapSystem(area.crs, area.crs_is_sure, area.drawing_unit, holds_places=False)
        corners = shapely.get_coordinates(area.polygons)
        frame = frame_for("site", system, corners, projection, projected.sides[0].xy)
        shape = local_area(area, frame, follow_edges=True)
        source = merge_sources([area.source, frame.remarks])

    middle, reach = middle_and_reach(list(projected.points))
    gap = shape.distance(shapely.Point(middle.real, middle.imag))
    if 0 < _FAR_SITE * reach < gap:
        raise InputError(
            f"The site is {roughly(gap, projection.in_metres)} from the places, far beyond them "
            "all. Check its coordinate system, and that x or longitude comes first."
        )
    return Site(shape), source
