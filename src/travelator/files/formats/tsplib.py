"""TSPLIB files with node coordinates."""

import re
from collections.abc import Iterator

import numpy as np

from travelator.files.cells import parse_number
from travelator.files.formats.file import File
from travelator.files.table import Conventions, Table
from travelator.model.crs import WGS84
from travelator.model.errors import InputError
from travelator.model.types import Column, Floats

_TSPLIB = Conventions(may_be_degrees=False)  # a file in degrees says so
_METRIC_BY_PREFIX = {"MAN_": "manhattan", "MAX_": "chebyshev"}
_SURE_SIGN = re.compile(r"^NODE_COORD_SECTION\s*$", re.MULTILINE)
_SECTION = re.compile(r"^[ \t]*(?:NODE_COORD|DISPLAY_DATA)_SECTION[ \t:]*$", re.MULTILINE)
_SETTING = re.compile(r"^[ \t]*(\w+)[ \t]*:[ \t]*(\S*)", re.MULTILINE)


def read(file: File) -> Table | None:
    """The nodes, with the columns id, x and y, or id, lon and lat."""
    if file.suffix != ".tsp" and not _SURE_SIGN.search(file.text_head):
        return None
    text = file.text.replace("\r\n", "\n").replace("\r", "\n")
    section = _SECTION.search(text)
    if section is None:
        raise InputError(
            f"{file.name} has no NODE_COORD_SECTION. "
            "Only TSPLIB files with coordinates can be read."
        )
    settings = dict(_SETTING.findall(text[: section.start()]))
    nodes = _nodes_by_line(text, section.end())
    if parse_number(settings.get("DIMENSION", "")) not in (None, len(nodes)):
        raise InputError(
            f"{file.name} has {len(nodes):,} nodes, but its DIMENSION is {settings['DIMENSION']}. "
            "Is it cut short?"
        )

    line_numbers = np.array(list(nodes), dtype=np.intp)
    ids, first, second = np.array(list(nodes.values()), dtype=object).reshape(-1, 3).T
    kind = settings.get("EDGE_WEIGHT_TYPE", "EUC_2D")
    if kind == "GEO":
        first = _as_degrees(first)
        second = _as_degrees(second)
    if kind in ("GEO", "GEOM"):
        columns = {"id": ids, "lon": second, "lat": first}
        return Table(file.name, columns, line_numbers, crs=WGS84, conventions=_TSPLIB)
    columns = {"id": ids, "x": first, "y": second}
    table = Table(file.name, columns, line_numbers, conventions=_TSPLIB)
    return table.with_warnings(*_doubts_about_distances(file.name, kind))


def _doubts_about_distances(name: str, kind: str) -> Iterator[str]:
    """Only the positions are read, and not the file's way of measuring between them."""
    if kind.endswith("_3D"):
        yield f"{name} is of the type {kind}, and its heights are ignored."
    metric = _METRIC_BY_PREFIX.get(kind[:4])
    if metric:
        yield f"{name} is of the type {kind}. To measure as it does, pass --metric {metric}."
    elif not kind.startswith(("EUC_", "CEIL_")):
        yield f"{name} is of the type {kind}, whose own distances are not used."


def _nodes_by_line(text: str, start: int) -> dict[int, list[str]]:
    """The three fields of each node. A missing one is "?", so that its row is rejected."""
    nodes = {}
    first_line = text.count("\n", 0, start) + 1
    for number, line in enumerate(text[start:].split("\n"), first_line):
        fields = line.split()
        if not fields:
            continue
        if fields[0] == "EOF" or fields[0].endswith("_SECTION"):
            break
        nodes[number] = [*fields, "?", "?"][:3]
    return nodes


def _as_degrees(cells: Column) -> Floats:
    """TSPLIB writes 38°24' as 38.24."""
    written = np.array([parse_number(cell) for cell in cells], dtype=float).clip(-1e6, 1e6)
    whole = np.trunc(written)
    degrees: Floats = whole + (written - whole) * 5 / 3
    return degrees
