"""Signs, in and around a pair of coordinate columns, that they do not mean what they were read as."""

from collections.abc import Iterator, Sequence

from .columns import sample
from .names import axis_of, words
from .table import Options, Table

_UNITS = {"m": "m", "metres": "m", "meters": "m", "km": "km", "ft": "ft", "feet": "ft", "mm": "mm", "cm": "cm"}
_NEGATIVE = {"x": ("W", "E", "west"), "y": ("S", "N", "south")}


def doubts(table: Table, columns: Sequence[str], options: Options) -> Iterator[str]:
    x, y = columns
    if (axis_of(x), axis_of(y)) == (("y", True), ("x", True)):
        yield f"{x} was read as longitude and {y} as latitude, against their names. --x is the longitude."
    if {"rad", "radians"} & {*words(x), *words(y)}:
        yield f"{x} and {y} seem to be radians, but were read as they stand. Convert them to degrees."
    units = {_UNITS[word] for name in (x, y, options.get("unit") or "") for word in words(name) if word in _UNITS}
    if len(units) > 1:
        yield f"the names {x} and {y}, and any --unit, disagree about the unit. Units in names are not used."
    titles = list(table.columns)
    for column, (minus, plus, side) in zip(columns, _NEGATIVE.values(), strict=True):
        after = titles[titles.index(column) + 1 :][:1]
        letters = {cell.upper() for title in after for cell in sample(table.columns[title])}
        marked = letters - {plus} == {minus} or {minus.lower(), side} & set(words(column))
        if marked and (axis := axis_of(column)) and axis[1] and "-" not in "".join(sample(table.columns[column])):
            yield f"{column} seems to run {side}, but was read as it stands. Write such values with a minus sign."
