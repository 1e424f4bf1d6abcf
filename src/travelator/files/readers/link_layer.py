"""Links from a layer of lines, whose columns say how each one runs."""

import re
import unicodedata
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from travelator.files.cells import cell_text, parse_number
from travelator.files.columns.ends import find_ends
from travelator.files.columns.numbers import read_numbers
from travelator.files.options import Options
from travelator.files.reading import Reading
from travelator.files.table import Table
from travelator.model.crs import crs_name, off_the_globe
from travelator.model.devices import Device, Elevator, Link, Walkway, make_device
from travelator.model.errors import InputError
from travelator.model.source import Source
from travelator.model.types import Amount, Column
from travelator.model.units import SPEED, TIME

_FIELDS = ("kind", "device", "speed", "belt", "delay", "one_way", "mandatory", "name", "cost")
_FIELDS_WITH_UNITS = {"speed": SPEED, "belt": SPEED, "delay": TIME}
_OTHER_KINDS = ["leg", "place", "streets", "building", "site"]  # in a layer that we wrote
_LIKE_A_COST = re.compile("cost|price|capex", re.IGNORECASE)
_TRUTH = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


class _Field(NamedTuple):
    column: str
    unit: str = ""  # from the column's name


class LinkLayer(NamedTuple):
    """The links of a layer, and those of the kind "existing"."""

    links: list[Link]
    existing: list[Link]
    source: Source
    cost_fault: str = ""  # why the costs were not read, which matters only for proposals


def links_in_layer(table: Table, usual: Device | None) -> LinkLayer:
    """What a row leaves out is as for `usual`."""
    kinds = table.column_named("kind")
    if kinds:
        table = table.only(~np.isin(table.texts(kinds), _OTHER_KINDS))
    if not len(table):
        return LinkLayer([], [], Source("", table.warnings, table.paths))
    if table.conventions.crs_is_assumed and _cannot_be_degrees(table):
        table = replace(table, crs=None)
    # A unit stops any guess at degrees: links with no system of their own are in the places'.
    options: Options = {"unit": "m"} if table.crs is None else {}
    reading = Reading(table, options, may_drop_rows=False)
    starts, ends = find_ends(reading, "links")
    crs = None if starts.crs is None else crs_name(starts.crs)

    fields = _fields_of(table)
    costs, cost_fault = _read_costs(reading, fields)
    links: list[Link] = []
    existing: list[Link] = []
    for index in np.flatnonzero(reading.kept).tolist():
        row = _LinkRow(table, fields, index)
        try:
            name = row.text("name") or None
            device = row.device(usual)
            link = device.at(starts.xy[index], ends.xy[index], crs, name=name, cost=costs[index])
        except InputError as error:
            where = f"{table.name}, {table.noun} {table.row_numbers[index]}"
            raise InputError(f"{where}: {error}") from None
        if row.text("kind") == "existing":
            existing.append(link)
        else:
            links.append(link)
    return LinkLayer(links, existing, reading.source(), cost_fault)


def _read_costs(reading: Reading, fields: dict[str, _Field]) -> tuple[list[float | None], str]:
    """Each row's cost, if it has one. Or else none at all, and what is wrong with them."""
    table = reading.table
    none: list[float | None] = [None] * len(table)
    if "cost" not in fields:
        rivals = [name for name in table.columns if _LIKE_A_COST.search(name)]
        if not rivals:
            return none, ""
        return none, f"{table.name} has a column {rivals[0]}. If it holds the costs, name it cost."
    cells = table.columns[fields["cost"].column]
    if _costs_are_lengths(table, cells):
        return none, ""
    try:
        numbers = read_numbers(reading, [cells])
    except InputError as error:
        return none, str(error)
    costs, is_empty = numbers.values[:, 0], numbers.is_empty[:, 0]
    is_wrong = ~is_empty & ~(np.isfinite(costs) & (costs >= 0))
    if is_wrong.any():
        row = is_wrong.argmax()
        return none, (
            f"{table.name}, {table.noun} {table.row_numbers[row]}: the cost is "
            f"{cell_text(cells[row])!r}. Give a plain number that is not negative."
        )
    return [None if np.isnan(cost) else cost for cost in costs.tolist()], ""


def _costs_are_lengths(table: Table, costs: Column) -> bool:
    """As in a layer that we wrote for a plan with no costs."""
    if not {"kind", "length", "worth"} <= table.columns.keys():
        return False
    pairs = zip(map(cell_text, costs), map(cell_text, table.columns["length"]), strict=True)
    return all(cost in ("", length) for cost, length in pairs)


def _cannot_be_degrees(table: Table) -> bool:
    import shapely

    return bool(off_the_globe(shapely.get_coordinates(table.geometry)).any())


def _fields_of(table: Table) -> dict[str, _Field]:
    """The first column for each field, however it is spelt: "One way", "speed (km/h)"."""
    fields: dict[str, _Field] = {}
    for column in table.columns:
        plain = unicodedata.normalize("NFKC", column).lower()
        name = re.sub(r"[\s_()\[\]-]", "", plain).replace("oneway", "one_way")
        if name in _FIELDS:
            fields.setdefault(name, _Field(column))
        for field, dimension in _FIELDS_WITH_UNITS.items():
            unit = name.removeprefix(field)
            if name.startswith(field) and unit in dimension.units:
                fields.setdefault(field, _Field(column, unit))
    return fields


class _LinkRow:
    def __init__(self, table: Table, fields: dict[str, _Field], index: int) -> None:
        self._fields = fields
        self._texts = {
            name: cell_text(table.columns[field.column][index]) for name, field in fields.items()
        }

    def text(self, field: str) -> str:
        return self._texts.get(field, "")

    def device(self, usual: Device | None) -> Device:
        """The row's device."""
        name = self.text("device").lower() or (usual or Walkway).name
        speed = belt = None
        if name != Elevator.name:
            speed = self._amount("speed", None)
            if speed is None:
                belt = self._belt(needs_unit=usual is not None)
            if speed is None and belt is None and usual is not None:
                speed, belt = usual.speed, usual.belt
            if speed is None and belt is None:
                raise InputError("the link has no speed. Add a column named speed.")
        return make_device(
            name,
            speed,
            belt=belt,
            delay=self._amount("delay", usual.delay if usual else None),
            one_way=self._truth("one_way", usual is not None and usual.one_way),
            mandatory=self._truth("mandatory", usual is not None and usual.mandatory),
        )

    def _belt(self, needs_unit: bool) -> Amount | None:
        """Where a speed is given anyway, a cell with no unit may well be the belt's number."""
        belt = self._amount("belt", None)
        has_unit = str(belt).lower().replace(" ", "").endswith(tuple(SPEED.units))
        return belt if has_unit or not needs_unit else None

    def _amount(self, field: str, default: Amount | None) -> Amount | None:
        text = self.text(field)
        if not text:
            return default
        number = parse_number(text)
        if number is None:  # it may have a unit of its own
            return text
        return f"{number}{self._fields[field].unit}"

    def _truth(self, field: str, default: bool) -> bool:
        text = self.text(field).lower()
        if text and text not in _TRUTH:
            raise InputError(f"{field} is {text!r}. Write true or false.")
        return _TRUTH.get(text, default)
