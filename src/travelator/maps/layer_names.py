"""What the name of a drawing's layer says, in English, German, French, Spanish and Portuguese."""

import re
from collections.abc import Iterable
from enum import Enum, auto


class Kind(Enum):
    """What a layer holds."""

    FLOOR = auto()
    WALLS = auto()
    OTHER = auto()  # nothing that is walked on or round
    UNKNOWN = auto()


# The first row with a word of the name decides. So A-WALL-DEMO is no wall, WALL-FRAME is one, and
# A-FLOR-STRS is no floor. The four-letter words are those of the usual CAD standard.
_WORDS = [
    (
        Kind.OTHER,
        "demo demolish demolition abbruch head ovhd overhead anno text dim dimension iden",
    ),
    (
        Kind.WALLS,
        "wall partition column col pillar obstacle void hole glaz glazing window fence stütze "
        "stützen fenster mur cloison poteau poteaux pared paredes muro parede pilar",
    ),
    (
        Kind.OTHER,
        "frame border title titleblock ttlb sheet viewport annotation defpoint grid axis axes door "
        "furn furniture eqpm equipment stair strs tile finish patt wdwk fixt roof ceiling clng "
        "prop property plot plnt parking area room rahmen plankopf tür türen möbel treppe dach "
        "cartouche porte mobilier escalier puerta porta",
    ),
    (
        Kind.FLOOR,
        "floor flor outline footprint slab building boden grundriss umriss sol plancher contour "
        "suelo piso planta",
    ),
]
_WALL_ENDINGS = ("wand", "wände", "waende")  # as in Trennwand
_WORD = re.compile(r"[^\W\d_]+")


def kind_of(layer: str) -> Kind:
    """By the layer's name alone."""
    words = _WORD.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", layer).lower())
    if any(word.startswith("walkable") for word in words):
        return Kind.FLOOR
    words += [word.removesuffix("s") for word in words]
    words += ["wall" for word in words if word.endswith(_WALL_ENDINGS)]
    kinds = (kind for kind, known in _WORDS if not set(words).isdisjoint(known.split()))
    return next(kinds, Kind.UNKNOWN)


def layers_named_as(kind: Kind, layers: Iterable[str]) -> list[str]:
    """Each once, in their order."""
    return [layer for layer in dict.fromkeys(layers) if kind_of(layer) is kind]
