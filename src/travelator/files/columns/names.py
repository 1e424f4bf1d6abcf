"""What the names of columns mean, in English, German, French, Spanish and Portuguese."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import product
from typing import NamedTuple


class Axis(NamedTuple):
    """What a column of coordinates holds."""

    letter: str  # "x" or "y"
    in_degrees: bool


LONGITUDE = Axis("x", in_degrees=True)
LATITUDE = Axis("y", in_degrees=True)
PLAIN_X = Axis("x", in_degrees=False)
PLAIN_Y = Axis("y", in_degrees=False)


class End(Enum):
    """An end of a trip."""

    ORIGIN = "origin"
    DESTINATION = "destination"


class ColumnPair(NamedTuple):
    """Two columns that are named as an x and a y."""

    x: str
    y: str
    in_degrees: bool


_AXIS_WORDS = {
    LONGITUDE: "lon lng long longitude longitud laenge lange laengengrad langengrad",
    LATITUDE: "lat latitude latitud breite breitengrad",
    PLAIN_X: "x easting eastings east rechtswert ostwert ost este leste est abscisse",
    PLAIN_Y: "y northing northings north hochwert nordwert nord norte ordonnee",
}
_AXIS_OF_WORD = {word: axis for axis, words in _AXIS_WORDS.items() for word in words.split()}
_AXIS_AFFIXES = ("lon", "long", "lng", "longitude", "lat", "latitude", "x", "y")  # as in stoplat
_NOISE = set(
    "coord coords coordinate coordinates koordinate coordonnee coordenada deg degree degrees "
    "degres grad grados graus dd decimal wgs m metres meters ft feet km in n e".split()
)
_BOTH_AXES = set(
    "coordinates coords coordonnees koordinaten coordenadas latlon latlng latlong location "
    "position wkt geom geometry geopoint".split()
)
_ALONG_A_LINE = set("x pos position distance chainage offset km".split())
_END_WORDS = {
    End.ORIGIN: set(
        "origin orig o from start source src pickup pu home depart departure von origine origen "
        "origem 1".split()
    ),
    End.DESTINATION: set(
        "destination dest d to end target dst dropoff do work arrival nach ziel arrivee destino "
        "2".split()
    ),
}
_NAME_WORDS = set("name longname label title nom nombre nome bezeichnung".split())
_ID_WORDS = set("id ref gate code key nr no identifiant codigo".split())
_HEADING_WORDS = _BOTH_AXES.union(_ALONG_A_LINE, _AXIS_OF_WORD, *_END_WORDS.values()) - set("12od")
_MOST_WORDS_IN_A_HEADING = 5


class _Meaning(NamedTuple):
    """One way to read a name. "stop_lat" is the latitude of "stop"."""

    column: str
    axis: Axis
    subject: str
    is_whole_word: bool


def words_in(name: str) -> list[str]:
    """The words and numbers of a name, in lower case and with no accents. camelCase is split."""
    plain = unicodedata.normalize("NFKD", name[:200]).encode("ascii", "ignore").decode()
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)
    return re.findall(r"[a-z]+|\d+", spaced.lower())


def _meanings(name: str) -> Iterator[_Meaning]:
    words = words_in(name)
    for k, word in enumerate(words):
        subject = "".join(other for other in words[:k] + words[k + 1 :] if other not in _NOISE)
        if word in _AXIS_OF_WORD:
            yield _Meaning(name, _AXIS_OF_WORD[word], subject, is_whole_word=True)
            continue
        for affix in _AXIS_AFFIXES:
            axis = _AXIS_OF_WORD[affix]
            if word.startswith(affix):
                yield _Meaning(name, axis, subject + word.removeprefix(affix), is_whole_word=False)
            elif word.endswith(affix):
                yield _Meaning(name, axis, subject + word.removesuffix(affix), is_whole_word=False)


def coordinate_pairs(names: Iterable[str]) -> list[ColumnPair]:
    """The columns that are named as an x and a y of the same thing, or else the only x and y."""
    meanings = [meaning for name in names for meaning in _meanings(name)]
    xs = [meaning for meaning in meanings if meaning.axis.letter == "x"]
    ys = [meaning for meaning in meanings if meaning.axis.letter == "y"]
    of_one_thing = []
    of_anything = []
    for x, y in product(xs, ys):
        if x.column == y.column or x.axis.in_degrees != y.axis.in_degrees:
            continue
        pair = ColumnPair(x.column, y.column, x.axis.in_degrees)
        if x.subject == y.subject:
            of_one_thing.append(pair)
        if x.is_whole_word and y.is_whole_word:
            of_anything.append(pair)
    if not of_one_thing and len(of_anything) == 1:
        return of_anything
    return list(dict.fromkeys(of_one_thing))


def axis_of(name: str) -> Axis | None:
    """The axis that a name holds as a word of its own."""
    return next((meaning.axis for meaning in _meanings(name) if meaning.is_whole_word), None)


def first_axis_in(name: str, expects_plain: bool) -> Axis:
    """For two coordinates in one column, the first of them.

    `expects_plain` says that the user gave a unit or a projected system.
    """
    squeezed = "".join(words_in(name))
    if re.search("(lon|lng).*lat", squeezed):
        return LONGITUDE
    if "xy" in squeezed or (expects_plain and "lat" not in squeezed):
        return PLAIN_X
    return LATITUDE


def end_of(name: str) -> End | None:
    """The end of a trip that a name speaks of. A word counts for more than a number, as in x1."""
    words = words_in(name)
    lettered_words = {word for word in words if not word.isdigit()}
    subjects = {meaning.subject for meaning in _meanings(name)}
    for clues in (lettered_words, subjects, set(words)):
        ends = [end for end, end_words in _END_WORDS.items() if clues & end_words]
        if len(ends) == 1:
            return ends[0]
    return None


def is_along_a_line(name: str) -> bool:
    """Whether a name could be that of a position on a line."""
    return not _ALONG_A_LINE.isdisjoint(words_in(name))


def is_heading(text: str) -> bool:
    """Whether a cell is a column's name that we know."""
    words = words_in(text)
    is_known = not _HEADING_WORDS.isdisjoint([*words, "".join(words)])
    return is_known and len(words) <= _MOST_WORDS_IN_A_HEADING and not re.search(r"\d[.,]\d", text)


def name_columns(names: Iterable[str]) -> list[str]:
    """The columns that seem to hold names, the likeliest first."""
    return _shortest_first(name for name in names if not _NAME_WORDS.isdisjoint(words_in(name)))


def id_columns(names: Iterable[str]) -> list[str]:
    """The columns that seem to hold ids, the likeliest first. No one knows a gate by its osm_id."""

    def is_id(name: str) -> bool:
        words = words_in(name)
        return name != "osm_id" and not _ID_WORDS.isdisjoint(words[:1] + words[-1:])

    return _shortest_first(filter(is_id, names))


def _shortest_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: len(words_in(name)))
