"""What the engine needs to know of a space."""

from typing import Protocol, TypeAlias

from travelator.model.types import Floats, Point, Points

OneOrMany: TypeAlias = Point | Points


class Metric(Protocol):
    """Distances between local points. They are the same both ways."""

    def walk(self, start: Point, end: Point) -> float:
        """The length of the shortest walk."""

    def walks(self, starts: OneOrMany, ends: OneOrMany) -> Floats:
        """The same for many walks, broadcasting as NumPy does."""

    def link_length(self, a: Point, b: Point) -> float:
        """The length of a straight link."""

    def path(self, start: Point, end: Point) -> Points:
        """The shortest walk, as positions in the plane."""

    def first_turns(self, start: Point, ends: Points) -> Points:
        """For each end, the position up to which the shortest walk from `start` is straight."""

    def in_plane(self, points: Points) -> Points:
        """Where points lie in the plane."""

    def can_time_each_trip(self, origins: Points, destinations: Points) -> bool:
        """Whether what it takes to walk from every one of these places fits in memory."""
