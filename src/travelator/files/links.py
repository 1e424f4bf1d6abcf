"""Read links: a saved plan, or a layer of lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..model.crs import crs_name, off_the_globe
from ..model.demand import Source
from ..model.devices import Device, Link, make_device
from ..model.errors import InputError
from ..model.outcome import FORMAT_VERSION
from ..model.spaces import Plane
from ..model.units import is_unit
from .formats import read_table, reading
from .table import Options, Sieve, Table
from .trips import find_ends
from .values import number, text, texts


@dataclass(frozen=True)
class LinkSet:
    """Links, those that existed before them, and the settings of the plan that they are from."""

    links: tuple[Link, ...]
    existing: tuple[Link, ...] = ()
    settings: dict[str, Any] = field(default_factory=dict)
    source: Source = field(default_factory=Source)


def read_links(source: Any, usual: Device | None = None, layer: Any = None) -> LinkSet:
    """`usual` is the device for lines that state no speed."""
    if isinstance(source, dict):
        return _of_plan("the plan", source, Source())
    table = read_table(source, "links", {"layer": layer})
    if table.format == "plan":
        return _of_plan(table.name, table.columns["plan"][0], table.source(""))
    if kind := table.has("kind"):  # a layer that we wrote holds trips and places too
        kinds = texts(table.columns[kind])
        table.keep(~np.isin(kinds, ["leg", "place", "streets", "building", "site"]))
    if not len(table):
        return LinkSet((), source=table.source(""))
    return _of_layer(table, usual)


def _of_plan(name: str, plan: dict[str, Any], source: Source) -> LinkSet:
    if plan.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{name} has format version {plan.get('format_version')!r}, and this release reads version "
            f"{FORMAT_VERSION}. Upgrade Travelator."
        )

    def link(saved: dict[str, Any]) -> Link:
        speed = None if saved["device"] == "elevator" else saved["speed"]
        device = make_device(
            saved["device"], speed, **{key: saved.get(key) for key in ("delay", "one_way", "mandatory")}
        )
        return device.at(saved["a"], saved["b"], plan.get("crs"))

    with reading(name):
        settings = {key: plan[key] for key in ("objective", "crs", "unit", "walk_speed") if plan.get(key) is not None}
        if space := plan.get("space"):
            settings["space"] = {"kind": str(space["kind"]), "p": Plane(space.get("p", 2)).p}
        return LinkSet(tuple(map(link, plan["links"])), tuple(map(link, plan.get("existing", ()))), settings, source)


def _of_layer(table: Table, usual: Device | None) -> LinkSet:
    if table.format == "geojson":
        import shapely

        if off_the_globe(shapely.get_coordinates(table.geometry)).any():
            table.crs = None
    # A unit stops any guess at degrees: links with no system of their own are in the places'.
    options: Options = {"unit": "m"} if table.crs is None else {}
    sieve = Sieve(table, options, droppable=False)
    starts, ends = find_ends(sieve, options, "links")
    crs = None if starts.crs is None else crs_name(starts.crs)
    columns = dict(_link_columns(table))
    found: dict[bool, list[Link]] = {False: [], True: []}
    for row in np.flatnonzero(sieve.kept):
        cells = {key: (text(table.columns[column][row]), unit) for key, (column, unit) in columns.items()}
        try:
            link = _device(cells, usual).at(starts.xy[row], ends.xy[row], crs)
        except InputError as error:
            raise InputError(f"{table.name}, {table.noun} {table.rows[row]}: {error}") from None
        found[cells.get("kind") == ("existing", "")].append(link)
    return LinkSet(tuple(found[False]), tuple(found[True]), source=table.source(""))


def _link_columns(table: Table) -> Iterator[tuple[str, tuple[str, str]]]:
    """What columns say of a link, and any unit in their names: 'One way', 'speed (km/h)', 'delay_min'."""
    for column in reversed(table.columns):
        name = re.sub(r"[\s_()\[\]-]", "", column.lower()).replace("oneway", "one_way")
        if name in ("kind", "device", "speed", "delay", "one_way", "mandatory"):
            yield name, (column, "")
        elif name[:5] in ("speed", "delay") and is_unit(name[5:], "speed" if name[0] == "s" else "time"):
            yield name[:5], (column, name[5:])


def _device(given: dict[str, tuple[str, str]], usual: Device | None) -> Device:
    cells = {key: cell for key, (cell, _) in given.items()}
    name = cells.get("device", "").lower() or (usual.name if usual else "walkway")
    if not (cells.get("speed") or usual or name == "elevator"):
        raise InputError("the link has no speed. Add a column named speed.")

    def amount(key: str) -> Any:
        if not (cell := cells.get(key)):
            return getattr(usual, key, None)
        return cell if (value := number(cell)) is None else f"{value}{given[key][1]}"

    def flag(key: str) -> bool:
        cell = cells.get(key, "").lower()
        if cell not in ("", "0", "1", "false", "true", "no", "yes"):
            raise InputError(f"{key} is {cell!r}. Write true or false.")
        return cell in ("1", "true", "yes") if cell else bool(getattr(usual, key, False))

    speed = None if name == "elevator" else amount("speed")
    return make_device(name, speed, delay=amount("delay"), one_way=flag("one_way"), mandatory=flag("mandatory"))
