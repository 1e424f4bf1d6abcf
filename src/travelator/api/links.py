"""Links in any form that users give them: links, plans, saved plans and line layers."""

from pathlib import Path
from typing import Any

from ..files.links import LinkSet, read_links
from ..model.demand import Source
from ..model.devices import Device, Link
from ..model.errors import InputError
from ..model.outcome import Outcome


def gather(given: Any) -> LinkSet:
    if isinstance(given, LinkSet):
        return given
    if given is None or isinstance(given, Link):
        return LinkSet(() if given is None else (given,))
    if isinstance(given, Outcome):
        settings = {name: getattr(given, name) for name in ("objective", "crs", "unit", "walk_speed")}
        return LinkSet(given.links, given.existing, settings | {"space": given._space})
    if isinstance(given, str | Path | dict) or hasattr(given, "columns"):
        return read_links(given)
    if isinstance(given, Device) or not hasattr(given, "__iter__"):
        raise InputError(f"{given!r:.80} is not a link. Give a device a place first: device.at(a, b).")
    sets = [gather(item) for item in given]
    return LinkSet(
        tuple(link for each in sets for link in each.links),
        tuple(link for each in sets for link in each.existing),
        next((each.settings for each in sets if each.settings), {}),
        Source.merged([each.source for each in sets]),
    )
