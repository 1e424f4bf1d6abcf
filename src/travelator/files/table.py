"""The one shape that every format is read into."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from travelator.files.cells import column_texts
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few
from travelator.model.types import Column, CrsLike, Indices, Json, Mask, NetworkxGraph, Shapes


class Conventions(NamedTuple):
    """What a format's data is taken to mean. Readers ask these, and never the format's name."""

    has_features: bool = False  # as a map has, as against rows
    nan_is_empty: bool = True  # in a bare array, NaN is a broken number instead
    crs_is_assumed: bool = False  # by the format's standard, and not stated in the file
    may_be_degrees: bool = True  # if the numbers look like them
    is_drawing: bool = False  # then closed lines are areas, and only points are places
    is_frame: bool = False  # a data frame
    has_osm_tags: bool = False  # as its columns


ROWS = Conventions()
FEATURES = Conventions(has_features=True)


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Columns of text or numbers, perhaps with a geometry for each row."""

    name: str
    columns: dict[str, Column]
    row_numbers: Indices  # as the user sees them
    geometry: Shapes | None = None
    crs: CrsLike = None
    conventions: Conventions = ROWS
    delimiter: str = ""
    has_header: bool = True  # if not, the columns are named 1, 2 and so on
    flaws: dict[int, str] = field(default_factory=dict)  # why a row is unreadable, by its number
    incomplete: dict[int, str] = field(default_factory=dict)  # the id of a row that lacks parts
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    unit: str | None = None  # a drawing's own
    hidden_layers: tuple[str, ...] = ()  # of a drawing
    vertex_keys: Column | None = None  # for each row, what tells its vertices from their twins
    paths: tuple[Path, ...] = ()
    layer: str | None = None  # the layer or the sheet that it is
    saved_plan: Json | None = None  # then there are no columns
    graph: NetworkxGraph = None  # likewise

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def noun(self) -> str:
        """What users call one of its rows."""
        return "feature" if self.conventions.has_features else "row"

    def list_columns(self) -> str:
        """The columns' names, for an error."""
        return first_few(self.columns, 30) or "none"

    def list_rows(self, chosen: Mask) -> str:
        """How many rows are chosen, and the numbers of the first few."""
        numbers = self.row_numbers[chosen]
        return f"{counted(len(numbers), self.noun)} ({first_few(numbers)})"

    def column_named(self, name: str) -> str | None:
        """The column of that name, in upper or lower case."""
        if name in self.columns:
            return name
        folded = str(name).strip().casefold()
        return next((column for column in self.columns if column.casefold() == folded), None)

    def column_for(self, flag: str, name: str) -> str:
        """The column that a flag names, which must be there."""
        column = self.column_named(name)
        if column is None:
            raise InputError(
                f"{self.name} has no column {name!r} for {flag}. "
                f"Its columns are: {self.list_columns()}."
            )
        return column

    def texts(self, column: str) -> Column:
        """A column's cells as text."""
        return column_texts(self.columns[column])

    def only(self, kept: Mask) -> "Table":
        """Some of the rows."""
        if kept.all():
            return self
        return replace(
            self,
            columns={name: column[kept] for name, column in self.columns.items()},
            row_numbers=self.row_numbers[kept],
            geometry=None if self.geometry is None else self.geometry[kept],
            vertex_keys=None if self.vertex_keys is None else self.vertex_keys[kept],
        )

    def with_warnings(self, *warnings: str) -> "Table":
        """The same table, with some more warnings."""
        return replace(self, warnings=(*self.warnings, *warnings))


def stacked(name: str, tables: Sequence[Table]) -> Table:
    """Tables of one format, each below the last. Their rows are numbered afresh."""

    def cells_of(column: str) -> Column:
        parts = [table.columns.get(column, np.full(len(table), None)) for table in tables]
        are_alike = len({part.dtype for part in parts}) == 1
        return np.concatenate(parts, dtype=None if are_alike else object)

    names = dict.fromkeys(column for table in tables for column in table.columns)
    geometries = [table.geometry for table in tables if table.geometry is not None]
    return replace(
        tables[0],
        name=name,
        columns={column: cells_of(column) for column in names},
        row_numbers=np.arange(1, sum(map(len, tables)) + 1),
        geometry=np.concatenate(geometries) if geometries else None,
        paths=tuple(path for table in tables for path in table.paths),
    )
