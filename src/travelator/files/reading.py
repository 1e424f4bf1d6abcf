"""The notes that are taken while a table is read: which rows are kept, and what to warn of."""

from collections.abc import Callable

import numpy as np

from travelator.files.options import Options
from travelator.files.table import Table
from travelator.model.errors import InputError
from travelator.model.phrases import counted, first_few
from travelator.model.source import Source, merge_sources, noting
from travelator.model.types import CrsLike, Mask


class Reading:
    """One reading of a table. No row is ever left out without a word.

    Attributes:
        kept: the rows that are still usable.
        crs: the table's coordinate system, or one that its cells state.
    """

    def __init__(self, table: Table, options: Options, may_drop_rows: bool = True) -> None:
        self.table = table
        self.options = options
        self.kept: Mask = np.ones(len(table), dtype=bool)
        self.crs: CrsLike = table.crs
        self.warnings = list(table.warnings)
        self._others = [noting(*table.notes)]
        self._may_drop_rows = may_drop_rows  # a site, a link or a street is never dropped
        if table.flaws:
            is_flawed = np.isin(table.row_numbers, list(table.flaws))
            self.reject(is_flawed, lambda row: table.flaws[int(table.row_numbers[row])])
        if table.incomplete:
            self._warn_of_incomplete_rows()

    def _warn_of_incomplete_rows(self) -> None:
        rows = [row for row in self.table.row_numbers.tolist() if row in self.table.incomplete]
        ids = first_few([self.table.incomplete[row] for row in rows])
        if rows:
            self.warn(
                f"some nodes or members of {counted(len(rows), self.table.noun)} are not in the "
                f"file, and only the rest is used: {ids}."
            )

    def note(self, note: str) -> None:
        """Say what was left out or assumed, in a whole sentence."""
        self._others.append(noting(note))

    def include(self, source: Source) -> None:
        """Keep the record of another file that this reading drew on."""
        self._others.append(source)

    def warn(self, warning: str) -> None:
        """Add a warning about the file."""
        self.warnings.append(f"{self.table.name}: {warning}")

    def skip(self, rows: Mask, reason: str) -> None:
        """Leave out rows that hold no data, with a warning."""
        rows = rows & self.kept
        if rows.any():
            self.warn(f"skipped {self.table.list_rows(rows)} {reason}.")
            self.kept &= ~rows

    def reject(self, rows: Mask, cause: Callable[[int], str]) -> None:
        """Refuse invalid rows, or drop them if that was asked for. `cause` explains one row."""
        rows = rows & self.kept
        if not rows.any():
            return
        table = self.table
        first = int(rows.argmax())
        fault = f"{table.name}, {table.noun} {table.row_numbers[first]}: {cause(first)}"
        leaves_some = rows.sum() < self.kept.sum()
        may_drop = self._may_drop_rows and leaves_some
        if may_drop and self.options.get("skip_invalid"):
            self.warnings.append(
                f"Dropped {table.list_rows(rows)} as invalid. The first is {fault}"
            )
            self.kept &= ~rows
            return

        if rows.sum() > 1:
            fault += f" In all there are {table.list_rows(rows)} like it."
        if may_drop:
            fault += f" To drop such {table.noun}s, pass --skip-invalid."
        raise InputError(fault)

    def source(self, text: str = "", places: int | None = None) -> Source:
        """The record of this reading, under a description."""
        own = Source(warnings=tuple(self.warnings), paths=self.table.paths)
        return merge_sources([own, *self._others], text)._replace(places=places)
