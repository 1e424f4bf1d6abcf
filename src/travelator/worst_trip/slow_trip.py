"""The one question that solvers ask of a demand: which trip is slowest?"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeAlias

from travelator.model.results import TripLabels
from travelator.model.types import Point
from travelator.travel.times import TravelTimes


class SlowTrip(NamedTuple):
    """A trip that a search found."""

    time: float
    origin: int  # a row of the demand's origins
    destination: int  # a row of its destinations
    start: Point
    end: Point
    is_worst: bool = True  # whether no trip is slower
    labels: TripLabels | None = None  # for a trip whose places are not at hand


class Finder(Protocol):
    """Finds a demand's worst trip. It keeps what it learns between calls, and serves one thread."""

    def __call__(self, times: TravelTimes, enough: float = math.inf) -> SlowTrip:
        """The worst trip. To save work, the answer may instead be any trip slower than `enough`."""


class SlowPair(NamedTuple):
    """A row of some origins and a row of some destinations."""

    origin: int
    destination: int
    is_worst: bool = True


# The finder's question, for the trips from each of some origins to each of some destinations.
PairSearch: TypeAlias = Callable[[TravelTimes, float], SlowPair]
