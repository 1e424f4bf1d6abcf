"""Signs, in and around two columns of coordinates, that they do not mean what they were read as."""

from collections.abc import Iterator

from travelator.files.columns.kinds import sample_of
from travelator.files.columns.names import LATITUDE, LONGITUDE, axis_of, words_in
from travelator.files.table import Table

_UNIT_OF_WORD = {
    "m": "m",
    "metres": "m",
    "meters": "m",
    "km": "km",
    "ft": "ft",
    "feet": "ft",
    "mm": "mm",
    "cm": "cm",
}


def doubts_about(table: Table, x: str, y: str, unit: str | None) -> Iterator[str]:
    """A warning for each sign. `unit` is the user's."""
    if axis_of(x) == LATITUDE and axis_of(y) == LONGITUDE:
        yield (
            f"{x} was read as longitude and {y} as latitude, against their names. "
            "--x is the longitude."
        )
    words = {*words_in(x), *words_in(y)}
    if words & {"rad", "radians"}:
        yield (
            f"{x} and {y} seem to be radians, but were read as they stand. Convert them to degrees."
        )
    words.update(words_in(unit or ""))
    if len({_UNIT_OF_WORD[word] for word in words if word in _UNIT_OF_WORD}) > 1:
        yield (
            f"the names {x} and {y}, and any --unit, disagree about the unit. "
            "Units in names are not used."
        )
    for column, negative, positive in ((x, "west", "east"), (y, "south", "north")):
        if _lacks_its_minus(table, column, negative, positive):
            yield (
                f"{column} seems to run {negative}, but was read as it stands. "
                "Write such values with a minus sign."
            )


def _lacks_its_minus(table: Table, column: str, negative: str, positive: str) -> bool:
    """Whether degrees with no sign are marked as west or south, by name or in the next column."""
    axis = axis_of(column)
    if axis is None or not axis.in_degrees:
        return False
    names = list(table.columns)
    next_columns = names[names.index(column) + 1 :][:1]
    letters = {cell.upper() for name in next_columns for cell in sample_of(table.columns[name])}
    by_next_column = letters - {positive[0].upper()} == {negative[0].upper()}
    by_name = not {negative, negative[0]}.isdisjoint(words_in(column))
    has_minus = any("-" in cell for cell in sample_of(table.columns[column]))
    return (by_next_column or by_name) and not has_minus
