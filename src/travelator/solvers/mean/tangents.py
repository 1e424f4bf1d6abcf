"""Links in the plane whose mean is asked for, with each distance replaced by a tangent plane."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from travelator.model.types import Floats, Indices, Points
from travelator.travel.norm import Norm

_NEARBY = 16.0  # how far a pair may lie from the first of its group, in lengths of an offset
_MOST_IN_A_GROUP = 12
_ROWS_IN_A_GROUP = 60_000


def _go_on() -> None:
    pass


class Tangents(NamedTuple):
    """A batch of pairs. A choice of an end is one of its centres, moved by one of the offsets.

    Its distance from a place is read off the plane that touches the true distance at the centre.
    That never overstates it, and with no offset it is exact.
    """

    norm: Norm
    a: Points  # (pair, centre)
    b: Points
    offsets: Points  # (pair, offset)
    rides: Floats  # (pair, choice of a, choice of b)
    stop_if_due: Callable[[], None] = _go_on  # for long work to call now and then

    @property
    def spread(self) -> float:
        """The least offset, if distances curve. Flat ones can give a bound that is exact."""
        is_curved = self.norm.p == 2 and self.offsets.imag.any()
        return float(np.abs(self.offsets).min()) if is_curved else 0.0

    def take(self, pairs: Indices | slice) -> "Tangents":
        """Some of the pairs."""
        return self._replace(
            a=self.a[pairs], b=self.b[pairs], offsets=self.offsets[pairs], rides=self.rides[pairs]
        )

    def to_a(self, points: Points) -> Floats:
        """The distances between end a and some points, by (pair, choice, point)."""
        return self._planes(self.a, points)

    def to_b(self, points: Points) -> Floats:
        """The same for end b."""
        return self._planes(self.b, points)

    def groups(self, rows: int) -> list[Indices]:
        """The pairs in sets that lie close together, so that most trips treat a set alike.

        A set is small enough that its tables, of so many `rows`, take little memory.
        """
        largest = min(max(_ROWS_IN_A_GROUP // rows, 1), _MOST_IN_A_GROUP)
        spreads = np.abs(self.offsets[:, 0])
        left = np.argsort(spreads, kind="stable")
        groups = []
        while len(left):
            a, b = self.a[left, 0], self.b[left, 0]
            apart = np.abs(a - a[0]) + np.abs(b - b[0])
            nearest = np.argsort(apart, kind="stable")[:largest]
            nearest = nearest[apart[nearest] <= _NEARBY * spreads[left[0]]]
            groups.append(left[nearest])
            left = np.delete(left, nearest)
        return groups

    def _planes(self, centres: Points, points: Points) -> Floats:
        steps = centres[:, :, None] - points  # (pair, centre, point)
        lengths = self.norm.lengths(steps)
        slopes = self.norm.slopes(steps, lengths)
        planes = dot(slopes[:, :, None], self.offsets[:, None, :, None])  # and offset, third
        planes += lengths[:, :, None]
        return planes.reshape(len(centres), -1, len(points))


class PlaneTrips(Protocol):
    """The trips of a problem in the plane."""

    places: Points
    mean_before: float

    def __len__(self) -> int: ...

    def means_under(self, tangents: Tangents) -> Floats:
        """The mean trip for each pair, with each choice of a and each choice of b."""


def dot(u: Points, v: Points) -> Floats:
    """The dot product of vectors."""
    product: Floats = u.real * v.real + u.imag * v.imag
    return product
