"""Single cells: as text, as numbers with any marks, as angles, and as pairs."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from travelator.model.types import Column

# The label of a row or a column of totals.
TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|somme|suma|soma):?", re.IGNORECASE)
# The start of well-known text, with the code of any coordinate system.
WKT = re.compile(
    r"(?:SRID=(?P<srid>\d+);)?\s*+(?:MULTI)?(?:POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)"
    r"\s*+(?:ZM?|M)?\s*+(?:\(|EMPTY)",
    re.IGNORECASE,
)
LONGEST_COORDINATES = 80  # characters; a longer cell is no angle and no pair

# Quantifiers are possessive, so that no cell can make a match slow.
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[A-Za-z]{4}")  # no number, angle or pair has so many letters in a row
_PLAIN = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")  # -1234.5e6
_SPACED = re.compile(r"[-+]?\d{1,3}(?:[ '\u2019]\d{3})++(?:[.,]\d*+)?")  # 1 234,5
_GROUPED_BY = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})++(?:\.\d*+)?"),  # 1,234.5
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})++(?:,\d*+)?"),  # 1.234,5
}
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 could be read both ways
_AMOUNT = r"\d++(?:[.,]\d++)?"
_ANGLE = re.compile(  # 48°51'24.5"
    rf"(?P<sign>[-+]?)(?P<degrees>{_AMOUNT})"
    rf"(?:[°º˚d: ]++(?:(?P<minutes>{_AMOUNT})"
    rf"(?:['\u2032\u2019\u00b4m: ]++(?:(?P<seconds>{_AMOUNT}) ?[\"\u2033\u201d'\u2019]*+)?)?)?)?"
)
_ZERO_FRACTION = re.compile(r"(?<=\d)[.,]0++$")
_PAIR_GAPS = (";", "/", ", ", ",", " ", r"(?<=[NSEW]) ", r" (?=[NSEW])")
_FULL_WIDTH_OFFSET = 0xFEE0
_AS_TYPED = str.maketrans(  # typographers' minus signs and spaces, and full-width forms
    {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u3000": " "}
) | {code + _FULL_WIDTH_OFFSET: chr(code) for code in range(ord("!"), ord("~") + 1)}
_OTHER_MARK = {".": ",", ",": "."}
_AXIS_OF_LETTER = {"N": "y", "S": "y", "E": "x", "W": "x"}


def cell_text(cell: object) -> str:
    """A cell as it was typed. A whole number that a format stored as a float loses its ".0"."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bytes):
        try:
            return cell.decode().strip()
        except UnicodeDecodeError:
            return cell.decode("cp1252", "replace").strip()
    if cell is None:
        return ""
    if isinstance(cell, float | np.floating):
        if math.isnan(cell):
            return ""
        if cell.is_integer():
            return str(int(cell))
    return str(cell)


def column_texts(column: Column) -> Column:
    """The same for a whole column."""
    if column.dtype.kind in "iufb":
        distinct, which = np.unique(column, return_inverse=True)
        return np.array([cell_text(cell) for cell in distinct.tolist()], dtype=object)[which]
    return np.array([cell_text(cell) for cell in column.tolist()], dtype=object)


def spelt_as_known(ids: Column, known: Collection[str]) -> Column:
    """Ids, with any "1.0" as "1" or the reverse, where only the other spelling is known."""
    unknown = set(ids).difference(known)
    if not unknown:
        return ids
    by_whole_number = {_ZERO_FRACTION.sub("", each): each for each in known}
    meant = {each: by_whole_number.get(_ZERO_FRACTION.sub("", each), each) for each in unknown}
    return np.array([meant.get(each, each) for each in ids], dtype=object)


def filled_cells(cells: Sequence[object]) -> list[str]:
    """The text of the cells that are not empty."""
    return [text for text in map(cell_text, cells) if text]


def parse_number(text: str, decimal: str = ".") -> float | None:
    """A number, or None. `decimal` settles only what could be read both ways, such as 1,234."""
    text = text.translate(_AS_TYPED)
    if _SPACED.fullmatch(text):
        text = re.sub("[ '\u2019]", "", text)
    number = _parse_with_mark(text, decimal)
    if number is None:
        return _parse_with_mark(text, _OTHER_MARK[decimal])
    return number


def _parse_with_mark(text: str, decimal: str) -> float | None:
    thousands = _OTHER_MARK[decimal]
    if thousands in text:
        if not _GROUPED_BY[thousands].fullmatch(text):
            return None
        text = text.replace(thousands, "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else None


class DecimalEvidence(NamedTuple):
    """What some cells say about the decimal mark."""

    proven: set[str]  # the marks that some cell can only be read with
    doubtful: str | None  # a cell that could be read both ways
    has_whole_numbers: bool  # with no mark at all


def decimal_evidence(texts: Iterable[str]) -> DecimalEvidence:
    """Weigh the cells' marks."""
    proven = set()
    doubtful = None
    has_whole_numbers = False
    for typed in texts:
        text = typed if typed.isascii() else typed.translate(_AS_TYPED)
        if "," not in text and "." not in text:
            has_whole_numbers = has_whole_numbers or text.lstrip("-+").isdigit()
        elif _DOUBTFUL.fullmatch(text):
            doubtful = doubtful or text
        else:
            # The last mark is the decimal one, unless it is repeated, as in 1.234.567.
            mark = max(".,", key=text.rfind)
            if text.count(mark) > 1:
                mark = _OTHER_MARK[mark]
            if mark not in proven and parse_number(text) is not None:
                proven.add(mark)
    return DecimalEvidence(proven, doubtful, has_whole_numbers)


class Angle(NamedTuple):
    """A longitude or a latitude."""

    degrees: float
    axis: str  # "x" or "y" if a compass letter tells, and else empty


def parse_angle(text: str) -> Angle | None:
    """An angle in degrees, perhaps with minutes, seconds and a compass letter, or None."""
    text = text.translate(_AS_TYPED).strip()
    if "m" in text:  # in 48d51m24s, the s is not south
        text = re.sub(r"(?<=\d)s", '"', text)
    letter, text = _take_compass_letter(text)
    match = _ANGLE.fullmatch(text.strip())
    if match is None or (match["sign"] == "-" and letter in ("N", "E")):
        return None

    amounts = match.group("degrees", "minutes", "seconds")
    degrees, minutes, seconds = (float((amount or "0").replace(",", ".")) for amount in amounts)
    has_early_fraction = (match["minutes"] and degrees % 1) or (match["seconds"] and minutes % 1)
    if minutes > 60 or seconds > 60 or has_early_fraction:
        return None
    degrees = degrees + minutes / 60 + seconds / 3600
    if match["sign"] == "-" or letter in ("S", "W"):
        degrees = -degrees
    return Angle(degrees, _AXIS_OF_LETTER.get(letter, ""))


def _take_compass_letter(text: str) -> tuple[str, str]:
    if text.startswith(tuple("NSEWnsew")):
        return text[0].upper(), text[1:]
    if text.endswith(tuple("NSEWnsew")):
        return text[-1].upper(), text[:-1]
    return "", text


def split_pair(text: str) -> tuple[str, str] | None:
    """The two numbers or angles of a cell such as "48.85, 2.35"."""
    text = text.translate(_AS_TYPED).strip("()[] ")
    for gap in _PAIR_GAPS:
        parts = [part.strip() for part in re.split(gap, text)]
        if len(parts) == 2 and all(map(_is_coordinate, parts)):
            return parts[0], parts[1]
    return None


def _is_coordinate(text: str) -> bool:
    return parse_number(text) is not None or parse_angle(text) is not None


def is_value(cell: object) -> bool:
    """Whether a cell looks like data, as against a heading or a name."""
    text = cell_text(cell)
    if _PLAIN.fullmatch(text) or WKT.match(text):
        return True
    if not _DIGIT.search(text) or _WORD.search(text):
        return False
    if parse_number(text) is not None:
        return True
    return len(text) < LONGEST_COORDINATES and bool(parse_angle(text) or split_pair(text))
