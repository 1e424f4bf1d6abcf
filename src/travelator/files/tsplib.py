"""TSPLIB files with node coordinates."""

import re

import numpy as np

from ..model.crs import WGS84
from ..model.errors import InputError
from .table import Table
from .values import number

SECTION = re.compile(r"^[ \t]*(?:NODE_COORD|DISPLAY_DATA)_SECTION[ \t:]*$", re.M)


def read_tsplib(name: str, text: str) -> Table:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (section := SECTION.search(text)) is None:
        raise InputError(f"{name} has no NODE_COORD_SECTION. Only TSPLIB files with coordinates can be read.")
    header = dict(re.findall(r"^[ \t]*(\w+)[ \t]*:[ \t]*(\S*)", text[: section.start()], re.M))
    numbers, cells = [], []
    for row, line in enumerate(text[section.end() :].split("\n"), text.count("\n", 0, section.end()) + 1):
        fields = line.split()
        if fields and (fields[0] == "EOF" or fields[0].endswith("_SECTION")):
            break
        if fields:
            numbers.append(row)
            cells.append([*fields, "?", "?"][:3])
    if number(header.get("DIMENSION", "")) not in (None, len(cells)):
        raise InputError(
            f"{name} has {len(cells):,} nodes, but its DIMENSION is {header['DIMENSION']}. Is it cut short?"
        )
    ids, x, y = np.array(cells, dtype=object).reshape(-1, 3).T
    table = Table(name, {"id": ids, "x": x, "y": y}, np.array(numbers, dtype=np.intp), format="tsplib")
    if header.get("EDGE_WEIGHT_TYPE") == "GEO":  # latitude then longitude, each as degrees.minutes
        lat, lon = (np.array([number(cell) for cell in column], dtype=float).clip(-1e6, 1e6) for column in (x, y))
        table.columns = {"id": ids} | {
            k: np.trunc(v) + (v - np.trunc(v)) * 5 / 3 for k, v in (("lon", lon), ("lat", lat))
        }
        table.crs = WGS84
    return table
