"""Flags to the library's arguments."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from ..files.links import LinkSet, read_links
from ..files.places import read_floors, read_places
from ..files.table import Options
from ..files.trips import read_trips
from ..model.demand import Between
from ..model.devices import Device, Link, make_device
from ..model.errors import InputError
from ..model.spaces import FloorPlan, Network, Plane
from ..model.types import Amount
from ..model.units import Kind, parse
from .flags import TIME_LIMIT, Flags

_NEEDS = {
    "origin": ("trips",),
    "destination": ("trips",),
    "scheduler": ("trips",),
    "cross_walls": ("floor_plan",),
    "floor_plan_where": ("floor_plan",),
    "candidates": ("network", "floor_plan"),
}
_KINDS: dict[str, Kind] = {"max_length": "length", "speed": "speed", "delay": "time", "count": "length"}


def _spelled(names: Any, joint: str) -> str:
    return joint.join("--" + name.replace("_", "-") for name in names)


def check(flags: Flags) -> None:
    for rivals in (("to", "trips", "floor"), ("metric", "network", "floor_plan")):
        if len(given := flags.given(*rivals)) > 1:
            raise InputError(f"{_spelled(given, ' and ')} do not go together. Give one of them.")
    for name in flags.given(*_NEEDS):
        if not flags.given(*_NEEDS[name]):
            raise InputError(f"{_spelled([name], '')} needs {_spelled(_NEEDS[name], ' or ')}.")
    if len(layers := flags.layer or ()) > len(inputs(flags)) > 0:
        raise InputError("There are more --layer flags than files. Give one for each file that has layers.")
    if layers and len(inputs(flags)) == 1:
        flags.layer = layers[0]  # it can only be that file's
    if flags.places is None and (flags.to or flags.floor or not (flags.trips or flags.network)):
        raise InputError("Give a file of places, as in: travelator locate gates.csv --speed 2. See --help.")


def inputs(flags: Flags) -> list[Path]:
    named = flags.given("places", "to", "trips", "within", "existing", "links", "network", "floor_plan", "candidates")
    return [Path(name).expanduser() for name in named.values()]


def demand(flags: Flags) -> Any:
    options: Any = flags.given(*Options.__annotations__)
    if flags.trips:
        return read_trips(flags.trips, flags.places, **options)
    if flags.floor:
        return read_floors(flags.places, flags.floor, **options)
    places = None if flags.places is None else read_places(flags.places, **options)
    if flags.to and flags.layer:  # where one file holds both, the last layer named is the destinations'
        options["layer"] = flags.layer[::-1]
    return Between(places, read_places(flags.to, **options)) if flags.to else places


def device(flags: Flags) -> Device:
    name = (flags.device or ("elevator" if flags.floor and not flags.speed else "walkway")).lower()
    return make_device(name, flags.speed, **flags.given("delay", "angle", "max_length", "one_way", "mandatory"))


def _space(flags: Flags) -> Any:
    if not (flags.network or flags.floor_plan):
        return flags.metric and Plane(flags.metric)
    options: Any = flags.given("crs", "unit", "layer", "skip_invalid")
    if flags.candidates:
        options["candidates"] = read_places(
            flags.candidates, **options | flags.given("encoding", "decimal") | {"layer": None}
        )
    if flags.network:
        return Network(flags.network, **options)
    return FloorPlan(flags.floor_plan, cross_walls=bool(flags.cross_walls), where=flags.floor_plan_where, **options)


def options(flags: Flags) -> dict[str, Any]:
    """The keyword arguments of `locate` or `evaluate`."""
    chosen = flags.given("count", "objective", "target", "walk_speed", "tolerance", "time_limit", "method", "seed")
    if flags.within:
        from ..files.shapes import read_area

        chosen["within"] = read_area(flags.within, "site", layer=flags.layer)
    if flags.existing:
        chosen["existing"] = read_links(flags.existing, layer=flags.layer)
    if (flags.count or 1) > 1 or (flags.over or "").startswith("count"):
        chosen.setdefault("time_limit", TIME_LIMIT)
    return chosen | {"space": _space(flags)}


def _typed_link(flags: Flags, text: str) -> Link:
    kind = device(flags)
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = []
    match values, kind.name:
        case [x1, y1, x2, y2], _:
            return kind.at((x1, y1), (x2, y2))
        case [_, _] | [_], "elevator":
            return kind.at(values if len(values) == 2 else values[0])
        case [a, b], _:
            return kind.at(a, b)
    raise InputError(f"Cannot read the link {text!r}. Write X1,Y1,X2,Y2; A,B on a line; or X,Y for an elevator.")


def links(flags: Flags) -> list[Link | LinkSet]:
    given: list[Link | LinkSet] = [_typed_link(flags, text) for text in flags.link or ()]
    if flags.links:
        usual = device(flags) if flags.speed or flags.device == "elevator" or flags.floor else None
        saved = read_links(flags.links, usual, flags.layer)
        if saved.settings and not given and (ignored := flags.given("speed", "delay", "one_way", "mandatory")):
            raise InputError(f"A saved plan brings its own devices. Drop {_spelled(ignored, ' and ')}, or use --link.")
        if not flags.given("crs", "unit"):
            flags.crs, flags.unit = saved.settings.get("crs"), saved.settings.get("unit")
        given.insert(0, saved)
    if not (given or flags.existing):
        raise InputError(
            "Give the links to evaluate: --link X1,Y1,X2,Y2, or --links with a saved plan or a line layer."
        )
    return given


def sweep_values(text: str | None) -> tuple[str, list[Amount]]:
    name, _, spec = (text or "").partition("=")
    name, parts = name.strip().replace("-", "_"), spec.split(":")
    if name not in _KINDS or not spec or len(parts) > 3 or (len(parts) == 2 and name != "count"):
        raise InputError(
            "Say what to sweep, as in --over max-length=100:800:8 (8 values from 100 to 800) or --over speed=2,3,5. "
            "The names are max-length, speed, delay and count."
        )
    values: list[Amount] = list(spec.split(","))
    if len(parts) > 1:
        (first, unit), (last, other) = (parse(part, _KINDS[name], name.replace("_", " ")) for part in parts[:2])
        steps = parts[2] if len(parts) == 3 else f"{abs(last - first) + 1:.0f}"
        if not (re.fullmatch(r"\d{1,4}", steps) and np.isfinite(first + last)) or (unit != other and first):
            raise InputError(
                f"Cannot sweep {spec}. Give two finite ends, both with units or neither, and 1 to 1,000 values."
            )
        suffix = {"length": "m", "speed": "m/s", "time": "s"}[_KINDS[name]] * other
        values = [f"{value:.12g}{suffix}" for value in np.linspace(first, last, int(steps))]
    if name == "count" and not all(re.fullmatch(r"\s*\d{1,9}\s*", str(value)) for value in values):
        raise InputError(f"The counts {spec} are not all whole numbers. Write them as count=1:4 or count=1,2,4.")
    return name, [int(value) for value in values] if name == "count" else values
