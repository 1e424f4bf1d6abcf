"""Single cells: numbers with any marks, degrees, pairs in one cell, and ids as text."""

import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError

_PLAIN = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")
_DIGIT = re.compile(r"\d")
_SPACED = re.compile(r"[-+]?\d{1,3}(?:[ '\u2019]\d{3})++(?:[.,]\d*+)?")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})++(?:[{other}]\d*+)?") for mark, other in (",.", ".,")
}
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_PART = r"(\d++(?:[.,]\d++)?)"
_DEGREES = re.compile(
    rf"([-+]?){_PART}(?:[°º˚d: ]++(?:{_PART}(?:['\u2032\u2019\u00b4m: ]++(?:{_PART} ?[\"\u2033\u201d'\u2019]*+)?)?)?)?"
)
_SPELLING = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|somme|suma|soma):?", re.I)
WKT = re.compile(
    r"(?:SRID=(\d+);)?\s*+(?:MULTI)?(?:POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*+(?:ZM?|M)?\s*+(?:\(|EMPTY)", re.I
)


def text(cell: Any) -> str:
    """A cell as typed. A whole number that a format stored as a float gets its looks back."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bytes):
        try:
            return cell.decode().strip()
        except UnicodeDecodeError:
            return cell.decode("cp1252", "replace").strip()
    if isinstance(cell, float | np.floating):
        return "" if math.isnan(cell) else str(int(cell)) if cell.is_integer() else str(cell)
    return "" if cell is None else str(cell)


def texts(column: NDArray[Any]) -> NDArray[np.object_]:
    if column.dtype.kind in "iufb":
        distinct, which = np.unique(column, return_inverse=True)
        return np.array([text(cell) for cell in distinct.tolist()], dtype=object)[which]
    return np.array([text(cell) for cell in column.tolist()], dtype=object)


def level_labels(levels: Any, size: int) -> NDArray[np.object_]:
    """One text for each level, so that 1, 1.0 and "1" are the same floor."""
    cells = np.asarray(levels, dtype=None if isinstance(levels, np.ndarray) else object)
    if cells.shape != (size,):
        raise InputError(f"The levels have shape {cells.shape}. Give one for each of the {size:,} places.")
    given = texts(cells)
    names = {label: label if (value := number(label)) is None else text(value) for label in set(given)}
    if missing := {"", "<NA>"} & set(names):
        row = int(np.isin(given, list(missing)).argmax())
        raise InputError(f"Row {row} has no level. Give every place one, or drop those without.")
    return np.array([names[label] for label in given], dtype=object)


def _with_mark(cell: str, decimal: str) -> float | None:
    thousands = "," if decimal == "." else "."
    if thousands in cell:
        if not _GROUPED[thousands].fullmatch(cell):
            return None
        cell = cell.replace(thousands, "")
    cell = cell.replace(",", ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def number(cell: str, decimal: str = ".") -> float | None:
    """A number, or None. `decimal` settles only what could be read both ways, such as 1,234."""
    cell = cell.translate(_SPELLING)
    if _SPACED.fullmatch(cell):
        cell = re.sub("[ '\u2019]", "", cell)
    value = _with_mark(cell, decimal)
    return _with_mark(cell, "," if decimal == "." else ".") if value is None else value


def decimal_marks(cells: Iterable[str]) -> tuple[set[str], str | None, bool]:
    """The decimal marks that some cells prove, a cell that could be read both ways, and whether any has no mark."""
    proven, doubtful, bare = set(), None, False
    for cell in cells:
        if "," not in cell and "." not in cell:
            bare = bare or cell.lstrip("-+").isdigit()
        elif _DOUBTFUL.fullmatch(cell.translate(_SPELLING)):
            doubtful = doubtful or cell
        elif not ((last := max(".,", key=cell.rfind)) in proven and cell.count(last) == 1) and number(cell) is not None:
            proven.add(last if cell.count(last) == 1 else ".,".replace(last, ""))
    return proven, doubtful, bare


def degrees(cell: str) -> tuple[float, str] | None:
    """An angle in degrees, minutes and seconds, and its axis: "x" or "y" if a letter tells, and else ""."""
    cell, letter = cell.translate(_SPELLING).strip(), ""
    if "m" in cell:
        cell = re.sub(r"(?<=\d)s", '"', cell)
    if cell[:1] and cell[0] in "NSEWnsew":
        letter, cell = cell[0].upper(), cell[1:]
    elif cell[-1:] and cell[-1] in "NSEWnsew":
        letter, cell = cell[-1].upper(), cell[:-1]
    if (match := _DEGREES.fullmatch(cell.strip())) is None or (match[1] == "-" and letter in ("N", "E")):
        return None
    whole, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups()[1:])
    if minutes > 60 or seconds > 60 or (match[3] and whole % 1) or (match[4] and minutes % 1):
        return None
    sign = -1 if match[1] == "-" or letter in ("S", "W") else 1
    return sign * (whole + minutes / 60 + seconds / 3600), letter and "xy"[letter in "NS"]


def halves(cell: str) -> tuple[str, str] | None:
    """The two numbers or angles of a cell such as "48.85, 2.35"."""
    cell = cell.strip("()[] ")
    for gap in (";", "/", ", ", ",", " ", r"(?<=[NSEW]) ", r" (?=[NSEW])"):
        parts = [part.strip() for part in re.split(gap, cell)]
        if len(parts) == 2 and all(number(part) is not None or degrees(part) for part in parts):
            return parts[0], parts[1]
    return None


def is_value(cell: Any) -> bool:
    """Whether a cell looks like data, as against a heading."""
    cell = text(cell)
    if _PLAIN.fullmatch(cell) or not (_DIGIT.search(cell) or WKT.match(cell)):
        return bool(_DIGIT.search(cell))
    return number(cell) is not None or bool(WKT.match(cell) or (len(cell) < 80 and (degrees(cell) or halves(cell))))
