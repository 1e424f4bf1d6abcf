"""The small values that answers are made of."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from travelator.model.types import PlaceId, Position

FORMAT_VERSION = 1  # of saved plans

Status: TypeAlias = Literal[
    "optimal", "approximate", "heuristic", "time_limit", "interrupted", "evaluated"
]


@dataclass(frozen=True)
class Leg:
    """A part of a trip.

    Attributes:
        mode: "walk" or "ride".
        start: where it begins, in the places' coordinates.
        end: where it ends.
        time: how long it takes, with any wait to board.
        path: the way from `start` to `end`, with every turn.

    Example:
        >>> trip = tv.diameter([0, 10], tv.Walkway(speed=2).at(2, 10))
        >>> [(leg.mode, leg.start, leg.end, leg.time) for leg in trip.legs]
        [('walk', 0.0, 2.0, 2.0), ('ride', 2.0, 10.0, 4.0)]
    """

    mode: Literal["walk", "ride"]
    start: Position
    end: Position
    time: float
    path: tuple[Position, ...] = field(repr=False)


@dataclass(frozen=True)
class Trip:
    """A trip by its quickest route.

    Attributes:
        time: how long it takes.
        origin: the id of the place where it starts, or its row number if there are no ids.
        destination: the same for where it ends.
        legs: its walks and rides, in order.
        origin_name: the origin's name, if it has one.
        destination_name: the destination's name, if it has one.

    Example:
        >>> trip = tv.diameter([(0, 0), (1, 1), (3, 4)])
        >>> trip.origin, trip.destination, trip.time
        (0, 2, 5.0)
    """

    time: float
    origin: PlaceId
    destination: PlaceId
    legs: tuple[Leg, ...]
    origin_name: str | None = None
    destination_name: str | None = None


class TripLabels(NamedTuple):
    """What a trip's two places are called."""

    origin: PlaceId
    destination: PlaceId
    origin_name: str | None
    destination_name: str | None


@dataclass(frozen=True)
class Statistics:
    """The worst and the mean trip side by side, whichever of them the plan was made for.

    A figure is None where trips are impossible, or too many to list.

    Attributes:
        worst: the worst trip with the new links.
        worst_before: the same without them.
        mean: the weighted mean trip with the new links.
        mean_before: the same without them.
        share_riding: the weighted share of trips that a new link makes quicker.

    Example:
        >>> tv.evaluate([0, 10], tv.Walkway(speed=2).at(0, 10)).statistics
        Statistics(worst=5.0, worst_before=10.0, mean=5.0, mean_before=10.0, share_riding=1.0)
    """

    worst: float
    worst_before: float | None
    mean: float | None
    mean_before: float | None
    share_riding: float | None


class Progress(NamedTuple):
    """The state of a search.

    Attributes:
        value: the best found so far.
        lower_bound: what no plan can beat.
        elapsed: seconds since the search began.
        measure: what those two are: a "time", or for other objectives a "walk" or the share
            "late". While a plan is made cheaper, they are a "length" or a "cost".

    Example:
        >>> states = []
        >>> plan = tv.locate([(0, 0), (3, 4)], tv.Walkway(speed=5), progress=states.append)
        >>> states[0].value, states[0].lower_bound, states[0].measure
        (5.0, 0.0, 'time')
    """

    value: float
    lower_bound: float
    elapsed: float
    measure: str = "time"
