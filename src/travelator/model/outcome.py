"""What an answer holds: links, times, trips, and the scene that pictures draw."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple, Protocol

from numpy.typing import NDArray

from .demand import Places
from .devices import Link, Position
from .frame import Frame
from .types import Floats

FORMAT_VERSION = 1  # of saved plans

Status = Literal["optimal", "approximate", "heuristic", "time_limit", "interrupted", "evaluated"]


@dataclass(frozen=True)
class Leg:
    """A part of a trip. `mode` is "walk" or "ride"; `path` runs from `start` to `end` with every turn."""

    mode: Literal["walk", "ride"]
    start: Position
    end: Position
    time: float
    path: tuple[Position, ...] = field(repr=False)


@dataclass(frozen=True)
class Trip:
    """A trip by its quickest route. `origin` and `destination` are ids, or row numbers if there are none."""

    time: float
    origin: Any
    destination: Any
    legs: tuple[Leg, ...]
    origin_name: str | None = None
    destination_name: str | None = None


@dataclass(frozen=True)
class Statistics:
    """Both objectives side by side. A time is None where trips are impossible, or too many to list."""

    worst: float
    worst_before: float | None
    mean: float | None
    mean_before: float | None
    share_riding: float | None


class Progress(NamedTuple):
    """The state of a search: the best `value` so far, and its bound. `measure` is "time" or "length"."""

    value: float
    lower_bound: float
    elapsed: float
    measure: str = "time"


class Sheet(NamedTuple):
    """A row for each place, in the places' coordinates."""

    places: Places
    groups: NDArray[Any] | None  # "origin" and "destination", or levels
    note: str = ""  # what is left out


class Scene(Protocol):
    """What reports need beyond a plan's fields. The costly parts are worked out when first asked for."""

    @property
    def frame(self) -> Frame: ...

    @property
    def statistics(self) -> Statistics: ...

    @property
    def worst_before(self) -> Trip | None: ...

    @property
    def sheet(self) -> Sheet: ...

    @property
    def place_times(self) -> Floats | None:
        """Each place's worst trip before and after, of shape (n, 2). None if there are too many."""

    @property
    def backdrop(self) -> dict[str, list[Floats]]:
        """Lines under "streets", and rings under "building" and "site", with holes wound the other way."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Outcome:
    """The fields of a plan."""

    links: tuple[Link, ...]
    time: float
    time_before: float | None
    lower_bound: float | None
    status: Status
    critical_trips: tuple[Trip, ...]
    warnings: tuple[str, ...]
    objective: str
    target: float | None
    tolerance: float | None
    method: str
    existing: tuple[Link, ...]
    places: int
    source: str
    crs: str | None
    unit: str | None
    time_unit: str | None
    length_unit: str | None
    walk_speed: float
    _space: dict[str, Any] = field(hash=False)
    _request: dict[str, Any] = field(hash=False)  # the device and the limits that were asked for
    _inputs: tuple[Path, ...] = field(compare=False)
    _scene: Scene = field(compare=False)

    @property
    def statistics(self) -> Statistics:
        """The worst and the mean trip, and the share of trips that ride a new link."""
        return self._scene.statistics


class Series(Protocol):
    """The fields of a sweep."""

    @property
    def over(self) -> str: ...

    @property
    def values(self) -> tuple[float, ...]: ...

    @property
    def plans(self) -> tuple[Outcome, ...]: ...
