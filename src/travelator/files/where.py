"""Choosing a table's rows by conditions, such as aeroway=gate, level!=0 or ref=A*."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from travelator.files.options import Where
from travelator.files.table import Table
from travelator.model.errors import InputError, NoRowsMatch
from travelator.model.phrases import first_few
from travelator.model.types import Column, Mask

_TRUTHS = ("true", "false")  # formats differ in how they spell them
_MEANING_OF_BLANK = {"location_type": "0"}  # by the GTFS reference


class Condition(NamedTuple):
    """A column must have one of some values or, if the condition is negated, none of them."""

    column: str
    values: list[str]
    is_negated: bool = False

    def __str__(self) -> str:
        sign = "!=" if self.is_negated else "="
        return f"{self.column}{sign}{self.values[0]}"


def parse_conditions(where: Where) -> list[Condition]:
    """In a mapping, a key that ends in "!" is negated, as it is before "=" in a text."""
    values_by_key: dict[str, list[str]] = {}
    if isinstance(where, Mapping):
        values_by_key = {str(key): _as_texts(values) for key, values in where.items()}
    else:
        for text in [where] if isinstance(where, str) else where or ():
            key, equals, value = text.partition("=")
            if not (key.strip("! ") and equals):
                raise InputError(
                    f"Cannot filter by {text!r}. Write COLUMN=VALUE or COLUMN!=VALUE, as in "
                    "aeroway=gate."
                )
            values_by_key.setdefault(key.strip(), []).append(value.strip())
    return [
        Condition(key.removesuffix("!").strip(), values, is_negated=key.endswith("!"))
        for key, values in values_by_key.items()
    ]


def rows_where(table: Table, conditions: Iterable[Condition], flag: str = "--where") -> Table:
    """The rows that meet every condition. There must be some."""
    for condition in conditions:
        is_unused_tag = table.conventions.has_osm_tags and not table.column_named(condition.column)
        if is_unused_tag and condition.is_negated:
            continue
        column = table.column_for(flag, condition.column)
        cells = table.texts(column)
        kept = _matches(cells, condition.values, _MEANING_OF_BLANK.get(column))
        if condition.is_negated:
            kept = ~kept
        if not kept.any():
            found = [value for value in dict.fromkeys(cells) if value]
            raise NoRowsMatch(
                f"No {table.noun} of {table.name} has {condition}. "
                f"The values there are: {first_few(found, 12) or 'all empty'}."
            )
        table = table.only(kept)
    return table


def _matches(cells: Column, values: list[str], meaning_of_blank: str | None) -> Mask:
    distinct = set(cells)
    wanted = {cell for value in values for cell in _cells_meant_by(value, distinct)}
    if meaning_of_blank in values:
        wanted.add("")
    return np.fromiter((cell in wanted for cell in cells), dtype=bool, count=len(cells))


def _cells_meant_by(value: str, cells: set[str]) -> list[str]:
    if value.lower() in _TRUTHS:
        return [cell for cell in cells if cell.lower() == value.lower()]
    if value in cells or "*" not in value:
        return [value]
    from fnmatch import fnmatchcase

    pattern = re.sub(r"([?\[])", r"[\1]", value)  # only * is a wildcard
    return [cell for cell in cells if cell and fnmatchcase(cell, pattern)]


def _as_texts(values: object) -> list[str]:
    if isinstance(values, list | tuple | set):
        return [str(value) for value in values]
    return [str(values)]
