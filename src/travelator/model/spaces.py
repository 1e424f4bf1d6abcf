"""How people walk: across an open plane, along streets, or inside a building."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from .errors import InputError

_NORMS = {"euclidean": 2.0, "manhattan": 1.0, "chebyshev": float("inf")}


@dataclass(frozen=True, init=False)
class Plane:
    """Open ground under the p-norm: 2 or "euclidean", 1 or "manhattan", inf or "chebyshev", or any p above 1."""

    p: float

    def __init__(self, p: float | str = 2) -> None:
        try:
            value = _NORMS.get(str(p).lower()) or float(p)
        except (TypeError, ValueError):
            value = 0.0
        if not value >= 1:
            raise InputError(f"The metric is {p!r}. Use euclidean, manhattan, chebyshev, or a p of 1 or more.")
        object.__setattr__(self, "p", value)


@dataclass(frozen=True, eq=False)
class Network:
    """Streets, walked both ways: a NetworkX or OSMnx graph, a GraphML file, or a layer of lines.

    The link is straight, between two `candidates`: places, or by default the nodes. `crs` or `unit` serves a
    source that states none. With `skip_invalid`, places cut off from the largest part of the network are dropped.
    """

    source: Any
    _: KW_ONLY
    candidates: Any = None
    crs: Any = None
    unit: str | None = None
    layer: Any = None
    skip_invalid: bool = False


@dataclass(frozen=True, eq=False)
class FloorPlan:
    """A building: polygons, or a file of them narrowed by `where`. People walk shortest paths inside it.

    The link is straight and lies inside, unless `cross_walls`. Its ends are two `candidates`: places, or by
    default the corners and a grid that is refined. The other options are those of `Network`.
    """

    source: Any
    _: KW_ONLY
    cross_walls: bool = False
    candidates: Any = None
    where: Any = None
    crs: Any = None
    unit: str | None = None
    layer: Any = None
    skip_invalid: bool = False


Space: TypeAlias = Plane | Network | FloorPlan
