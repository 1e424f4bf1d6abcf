"""The one shape that every format is read into, and the options that steer reading."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from ..model.demand import Source
from ..model.errors import InputError, counted, some
from ..model.types import Indices, Mask
from .values import texts


class Options(TypedDict, total=False):
    """How to read a file. Each option is the command's flag of the same name."""

    x: str | None
    y: str | None
    id: str | None
    weight: str | None
    origin: str | None
    destination: str | None
    where: str | Iterable[str] | Mapping[str, Any] | None
    layer: str | Sequence[str] | None
    crs: Any
    unit: str | None
    encoding: str | None
    decimal: str | None
    skip_invalid: bool


def check_options(options: Options) -> None:
    if unknown := set(options) - set(Options.__annotations__):
        raise TypeError(f"Unknown option {min(unknown)!r}. The options are {', '.join(Options.__annotations__)}.")
    if options.get("decimal") not in (None, ".", ","):
        raise InputError("The decimal mark is a point or a comma: --decimal . or --decimal ,")


def conditions(options: Options) -> dict[str, list[str]]:
    """The `where` option as the values allowed in each column."""
    where, allowed = options.get("where") or (), dict[str, list[str]]()
    if isinstance(where, Mapping):
        return {k: [str(v) for v in (vs if isinstance(vs, list | tuple | set) else [vs])] for k, vs in where.items()}
    for condition in [where] if isinstance(where, str) else where:
        column, equals, value = condition.partition("=")
        if not (column and equals):
            raise InputError(f"Cannot filter by {condition!r}. Write COLUMN=VALUE, as in aeroway=gate.")
        allowed.setdefault(column.strip(), []).append(value.strip())
    return allowed


def asked_layers(options: Options) -> list[str]:
    """One name must be a layer of the file. Of a list, which may be for several files, the first that fits counts."""
    asked = options.get("layer") or []
    return [asked] if isinstance(asked, str) else list(asked)


def choose_layer(name: str, layers: Sequence[str], serving: Sequence[str], options: Options, role: str) -> str:
    """The layer that was asked for, else the only one that can serve."""
    asked, listed = asked_layers(options), some(serving or layers, len(serving or layers), 20)
    insisted = isinstance(options.get("layer"), str)
    if named := [layer for layer in asked if layer in (layers if insisted else serving)]:
        return named[0]
    if insisted:
        raise InputError(f"{name} has no layer {asked[0]!r}. Choose one with --layer: {listed}.")
    if role in serving or len(serving) == 1:
        return role if role in serving else serving[0]
    if not serving:
        raise InputError(f"{name} holds nothing that can be the {role}. Its layers are: {listed or 'none'}.")
    raise InputError(f"{name} has several layers that could be the {role}. Choose one with --layer: {listed}.")


@dataclass
class Table:
    """Columns of text or numbers, perhaps with a geometry for each row. `rows` are numbered as the user sees them."""

    name: str
    columns: dict[str, NDArray[Any]]
    rows: Indices
    geometry: Any = None
    crs: Any = None
    format: str = "text"
    delimiter: str = ""
    headless: bool = False  # the columns are named 1, 2, ...
    flaws: dict[int, str] = field(default_factory=dict)  # rows that could not be parsed, by number
    warnings: list[str] = field(default_factory=list)
    paths: tuple[Path, ...] = ()
    layer: str | None = None  # the layer or sheet that it is

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def noun(self) -> str:
        return "feature" if self.format in ("gis", "geojson", "dxf", "osm") else "row"

    def listing(self) -> str:
        return some(self.columns, len(self.columns), 30) or "none"

    def has(self, column: str) -> str | None:
        """The column of that name, in any case."""
        folded = (name for name in self.columns if name.casefold() == str(column).strip().casefold())
        return column if column in self.columns else next(folded, None)

    def find(self, column: str, flag: str) -> str:
        if (found := self.has(column)) is None:
            raise InputError(f"{self.name} has no column {column!r} for {flag}. Its columns are: {self.listing()}.")
        return found

    def keep(self, kept: Mask) -> None:
        if not kept.all():
            self.columns = {name: column[kept] for name, column in self.columns.items()}
            self.rows, self.geometry = self.rows[kept], None if self.geometry is None else self.geometry[kept]

    def narrow(self, allowed: Mapping[str, list[str]], flag: str = "--where") -> None:
        """Keep the rows that have one of the allowed values in each column."""
        for column, values in allowed.items():
            cells = texts(self.columns[self.find(column, flag)])
            if not (kept := np.isin(cells, values)).any():
                found = [value for value in dict.fromkeys(cells) if value]
                raise InputError(
                    f"No {self.noun} of {self.name} has {column}={values[0]}. "
                    f"The values there are: {some(found, len(found), 12) or 'all empty'}."
                )
            self.keep(kept)

    def numbered(self, chosen: Mask) -> str:
        return f"{counted(int(chosen.sum()), self.noun)} ({some(self.rows[chosen], int(chosen.sum()))})"

    def source(self, text: str, places: int | None = None) -> Source:
        return Source(text, tuple(self.warnings), self.paths, places)


class Sieve:
    """Collects the rows of a table that cannot be used, and refuses or drops them."""

    def __init__(self, table: Table, options: Options, droppable: bool = True) -> None:
        self._droppable = droppable  # a site, a link or a street is never dropped
        self.table, self._skip_invalid = table, options.get("skip_invalid")
        self.kept: Mask = np.ones(len(table), dtype=bool)
        if table.flaws:
            self.reject(np.isin(table.rows, list(table.flaws)), lambda k: table.flaws[int(table.rows[k])])

    def skip(self, rows: Any, reason: str) -> None:
        if (rows := rows & self.kept).any():
            self.table.warnings.append(f"{self.table.name}: skipped {self.table.numbered(rows)} {reason}.")
            self.kept &= ~rows

    def reject(self, rows: Any, cause: Callable[[int], str]) -> None:
        """`cause` words what is wrong with one row, given its position."""
        if not (rows := rows & self.kept).any():
            return
        table, first, total = self.table, int(rows.argmax()), int(rows.sum())
        problem = f"{table.name}, {table.noun} {table.rows[first]}: {cause(first)}"
        if not self._skip_invalid or total == self.kept.sum():
            others = f" In all there are {table.numbered(rows)} like it." * (total > 1)
            skip = f" To drop such {table.noun}s, pass --skip-invalid." * bool(
                self._droppable and total < self.kept.sum()
            )
            raise InputError(f"{problem}{others}{skip}")
        table.warnings.append(f"Dropped {table.numbered(rows)} as invalid. The first is {problem}")
        self.kept &= ~rows
