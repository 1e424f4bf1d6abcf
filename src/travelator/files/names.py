"""What the names of columns mean, in English, German, French, Spanish and Portuguese."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_AXES = {
    ("x", True): "lon lng long longitude longitud laenge lange laengengrad langengrad",
    ("y", True): "lat latitude latitud breite breitengrad",
    ("x", False): "x easting eastings east rechtswert ostwert ost este leste est abscisse",
    ("y", False): "y northing northings north hochwert nordwert nord norte ordonnee",
}
_AXIS = {word: axis for axis, words in _AXES.items() for word in words.split()}
_NOISE = set(
    "coord coords coordinate coordinates koordinate coordonnee coordenada deg degree degrees degres grad grados graus "
    "dd decimal wgs m metres meters ft feet km in n e".split()
)
_TOGETHER = set(
    "coordinates coords coordonnees koordinaten coordenadas latlon latlng latlong location position".split()
)
_SHAPES = {"wkt", "geom", "geometry", "geopoint"}
_ALONG = {"x", "pos", "position", "distance", "chainage", "offset", "km"}
_ENDS = (
    set("origin orig o from start source src pickup pu home depart departure von origine origen origem 1".split()),
    set("destination dest d to end target dst dropoff do work arrival nach ziel arrivee destino 2".split()),
)
_NAMES = set("name longname label title nom nombre nome bezeichnung".split())
_KEYS = set("id ref gate code key nr no identifiant codigo".split())


class Pair(NamedTuple):
    x: str
    y: str
    in_degrees: bool


def words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", name[:200]).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower())


def _readings(name: str) -> Iterator[tuple[tuple[str, bool], str, bool]]:
    """Each way to read a name: an axis, the rest of the name, and whether the axis was a word of its own."""
    parts = words(name)
    for k, part in enumerate(parts):
        rest = "".join(word for word in parts[:k] + parts[k + 1 :] if word not in _NOISE)
        if part in _AXIS:
            yield _AXIS[part], rest, True
            continue
        for word in ("lon", "long", "lng", "longitude", "lat", "latitude", "x", "y"):
            if part.startswith(word) or part.endswith(word):
                yield (
                    _AXIS[word],
                    rest + (part.removeprefix(word) if part.startswith(word) else part.removesuffix(word)),
                    False,
                )


def pairs_in(names: Iterable[str]) -> list[Pair]:
    """Columns that are named as an x and a y of the same thing."""
    readings = [(name, *reading) for name in names for reading in _readings(name)]
    xs, ys = ([reading for reading in readings if reading[1][0] == axis] for axis in "xy")
    pairs = [
        Pair(x, y, a[1]) for x, a, rest, _ in xs for y, b, other, _ in ys if x != y and (a[1], rest) == (b[1], other)
    ]
    loose = [
        Pair(x, y, a[1]) for x, a, _, own in xs for y, b, _, also in ys if x != y and own and also and a[1] == b[1]
    ]
    return list(dict.fromkeys(pairs or loose * (len(loose) == 1)))


def axis_of(name: str) -> tuple[str, bool] | None:
    """The axis that a name holds as a word, and whether it is in degrees."""
    return next((axis for axis, _, own in _readings(name) if own), None)


def order_in(name: str, plain: bool) -> tuple[bool, bool]:
    """For two coordinates in one column: whether y comes first, and whether they are in degrees.

    `plain` says that the user gave a unit or a projected system.
    """
    squeezed = "".join(words(name))
    if re.search("(lon|lng).*lat", squeezed):
        return False, True
    return (False, False) if "xy" in squeezed or (plain and "lat" not in squeezed) else (True, True)


def end_of(name: str) -> int | None:
    """0 if a name speaks of a trip's origin, and 1 if of its destination."""
    parts = words(name)
    for tried in ({part for part in parts if not part.isdigit()}, {rest for _, rest, _ in _readings(name)}, set(parts)):
        if len(ends := [end for end in (0, 1) if tried & _ENDS[end]]) == 1:
            return ends[0]
    return None


def is_along(name: str) -> bool:
    """Whether a name could be that of a position on a line."""
    return bool(set(words(name)) & _ALONG)


def is_heading(name: str) -> bool:
    """Whether a cell is a name that we know."""
    parts = words(name)
    known = {*parts, "".join(parts)} & (
        _TOGETHER | _SHAPES | _ALONG | _AXIS.keys() | (_ENDS[0] | _ENDS[1]) - set("12od")
    )
    return bool(known) and len(parts) <= 5 and not re.search(r"\d[.,]\d", name)


def name_columns(names: Iterable[str]) -> list[str]:
    return sorted((name for name in names if set(words(name)) & _NAMES), key=lambda name: len(words(name)))


def id_columns(names: Iterable[str]) -> list[str]:
    """The likeliest first."""
    keys = [name for name in names if words(name) and {words(name)[0], words(name)[-1]} & _KEYS and name != "osm_id"]
    return sorted(keys, key=lambda name: len(words(name)))
