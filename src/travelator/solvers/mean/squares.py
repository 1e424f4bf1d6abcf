"""Pairs of squares, one for each end of a link, and bounds on the mean trip over each pair.

Replace each distance by its tangent plane at the squares' centres, which never overstates it.
The mean is then a sum of minima of linear functions. That is concave, so it is least at a pair of
corners. The bound tightens with the square of the size.
"""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from travelator.model.types import Floats, Indices, Mask, Points
from travelator.solvers.mean.corner_bound import least_within_limits
from travelator.solvers.mean.tangents import PlaneTrips, Tangents, dot
from travelator.solvers.problem import Problem
from travelator.travel.norm import Norm

if TYPE_CHECKING:
    from travelator.solvers.mean.coarse import CoarseTrips

FEWEST_TO_COARSEN = 5000  # trips
_SMALLEST_SHARE = 1e-13  # of the whole area's size; smaller squares are lost in rounding
_EDGE_MARGIN = 1 + 1e-9  # so that a square that only touches the area is kept


class SquarePairs(NamedTuple):
    """The squares centred at `a` and at `b`, with a bound on the links between them."""

    a: Points
    b: Points
    half_sides: Floats
    bounds: Floats

    def take(self, chosen: Indices | Mask) -> "SquarePairs":
        """Some of the pairs."""
        return SquarePairs(*(column[chosen] for column in self))

    def joined(self, more: "SquarePairs") -> "SquarePairs":
        """These pairs, and then some more."""
        return SquarePairs(*map(np.concatenate, zip(self, more, strict=True)))


class Squares:
    """The geometry of the search. Squares are turned to the link's angle, if that is fixed.

    Attributes:
        middle: the centre of an area that holds both ends of some best link.
        size: half the side of the square round that area.
        smallest: the half side below which squares are not split.
        radius: how far a corner lies from the centre, in half sides.
    """

    def __init__(
        self, problem: Problem, trips: PlaneTrips, stop_if_due: Callable[[], None]
    ) -> None:
        assert isinstance(problem.metric, Norm)
        self._problem = problem
        self._norm = problem.metric
        self._trips = trips
        self._stop_if_due = stop_if_due
        self._coarse: dict[float, CoarseTrips | None] = {}  # by half side
        self._axis = problem.device.heading or 1 + 0j
        corners = np.array([-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j])
        if problem.on_line:
            corners = np.array([-1 + 0j, 1 + 0j])
        self._go_together = _corners_that_go_together(problem, corners)
        self._corners = corners * self._axis
        self.middle, self._half_extent = self._area()
        self.size = max(self._half_extent.real, self._half_extent.imag)
        self.smallest = _SMALLEST_SHARE * self.size + 8 * math.ulp(abs(self.middle))
        self.radius = self._norm.lengths(self._corners).max()

    def whole(self) -> SquarePairs:
        """The one pair that holds every link."""
        middle = np.array([self.middle])
        return SquarePairs(middle, middle, np.array([self.size]), np.zeros(1))

    def split(self, parents: SquarePairs, cap: float | None) -> tuple[SquarePairs, Floats]:
        """Quarter both squares of each pair, and bound the mean, or under a cap on it the length.

        Also gives an estimate of the same at the centres, infinite if they seem to break a limit.
        """
        device = self._problem.device
        half_sides = parents.half_sides / 2
        offsets = half_sides[:, None] * self._corners  # to the quarters, and on to their corners
        starts = parents.a[:, None] + offsets
        ends = parents.b[:, None] + offsets

        # The axes are (parent, a's quarter, b's quarter, a's corner, b's corner).
        steps = ends[:, None] - starts[:, :, None]
        centre_lengths = self._norm.lengths(steps)
        slopes = self._norm.slopes(steps, centre_lengths)[..., None, None]
        corner_steps = (offsets[:, None] - offsets[:, :, None])[:, None, None]
        lengths = centre_lengths[..., None, None] + dot(slopes, corner_steps)
        means = self._means(starts, ends, half_sides, device.delay + device.pace * lengths)

        # From here on they are (pair of quarters, pair of corners).
        wanted = np.nonzero(self._wanted_quarters(parents, starts, ends))
        parent, quarter_a, quarter_b = wanted
        pairs = SquarePairs(
            starts[parent, quarter_a],
            ends[parent, quarter_b],
            half_sides[parent],
            parents.bounds[parent],
        )
        lengths = lengths[wanted][:, self._go_together]
        values = means = means[wanted][:, self._go_together]
        limits = self._limits(pairs, lengths, offsets[parent])
        if cap is not None:
            values = lengths
            limits.insert(0, means - cap)

        bounds = np.maximum(least_within_limits(values, limits), pairs.bounds)
        if not device.mandatory:
            least_means = self._least_means(centre_lengths[wanted], pairs.half_sides)
            if cap is None:
                bounds = np.maximum(bounds, least_means)
            else:
                bounds[least_means > cap] = math.inf

        seems_allowed = bounds < math.inf
        for limit in limits:
            seems_allowed &= limit.mean(axis=1) <= 0
        estimates = np.where(seems_allowed, values.mean(axis=1), math.inf)
        return pairs._replace(bounds=bounds), estimates

    def _means(self, starts: Points, ends: Points, half_sides: Floats, rides: Floats) -> Floats:
        """The mean under the tangent planes. A choice of an end is one corner of one quarter."""
        corners = len(self._corners)
        choices = corners * corners
        rides = rides.swapaxes(2, 3).reshape(-1, choices, choices)
        offsets = half_sides[:, None] * self._corners
        tangents = Tangents(self._norm, starts, ends, offsets, rides, self._stop_if_due)
        means = np.empty_like(rides)
        for half_side in np.unique(half_sides).tolist():
            own = np.flatnonzero(half_sides == half_side)
            means[own] = self._trips_for(half_side).means_under(tangents.take(own))
        return means.reshape(-1, corners, corners, corners, corners).swapaxes(2, 3)

    def _trips_for(self, half_side: float) -> "PlaneTrips | CoarseTrips":
        """Large squares are bounded almost as well by the trips of a grid that is as coarse."""
        existing = self._problem.existing
        if len(self._trips) < FEWEST_TO_COARSEN or existing.links or not existing.can_walk:
            return self._trips
        from travelator.solvers.mean.coarse import coarsen

        if half_side not in self._coarse:
            self._coarse[half_side] = coarsen(self._problem, self._trips, step=half_side)
        return self._coarse[half_side] or self._trips

    def _wanted_quarters(self, parents: SquarePairs, starts: Points, ends: Points) -> Mask:
        half_sides = parents.half_sides / 2
        start_is_inside = self._touch_area(starts, half_sides)[:, :, None]
        end_is_inside = self._touch_area(ends, half_sides)[:, None]
        wanted = self._go_together & start_is_inside & end_is_inside
        if self._problem.device.two_way:  # within one square, each pair is needed in one order
            is_one_square = parents.a == parents.b
            wanted[is_one_square] = np.triu(wanted[is_one_square])
        return wanted

    def _touch_area(self, centres: Points, half_sides: Floats) -> Mask:
        steps = (centres - self.middle) / self._axis
        reach = half_sides[:, None] * _EDGE_MARGIN
        along: Mask = abs(steps.real) - reach <= self._half_extent.real
        across: Mask = abs(steps.imag) - reach <= self._half_extent.imag
        return along & across

    def _limits(self, pairs: SquarePairs, lengths: Floats, offsets: Points) -> list[Floats]:
        """The length and the site, as linear functions that are at most zero where they hold."""
        problem = self._problem
        limits = []
        if problem.device.max_length < math.inf:
            limits.append(lengths - problem.device.max_length)
        if problem.site is not None and len(pairs.a):
            corners_of_a, corners_of_b = np.nonzero(self._go_together)
            for centres, corners in ((pairs.a, corners_of_a), (pairs.b, corners_of_b)):
                normals, room = problem.site.cuts(centres, pairs.half_sides * self._axis)
                limits.append(dot(normals[:, None], offsets[:, corners]) - room[:, None])
        return limits

    def _least_means(self, centre_lengths: Floats, half_sides: Floats) -> Floats:
        """No one gains more from a ride on an optional link than it saves on walking its length."""
        device = self._problem.device
        longest = np.minimum(centre_lengths + 2 * half_sides * self.radius, device.max_length)
        most_gain: Floats = np.maximum(longest * (1 - device.pace) - device.delay, 0)
        rides = 2 if self._problem.may_ride_twice else 1
        return self._trips.mean_before - rides * most_gain

    def _area(self) -> tuple[complex, complex]:
        """The centre and the half sides of a rectangle that holds some best link.

        Clamping the ends to the rectangle round all that is walked to lengthens nothing, except
        under another norm at a slant. There, no useful end is farther off than it is wide.
        """
        problem = self._problem
        if problem.site is not None:
            points = problem.site.corners
        else:
            existing_ends = [end for link in problem.existing.links for end in (link.a, link.b)]
            points = np.concatenate([self._trips.places, existing_ends])
        if problem.on_line:
            points = points.real
        points = points / self._axis
        low = complex(points.real.min(), points.imag.min())
        high = complex(points.real.max(), points.imag.max())

        half_extent = (high - low) / 2
        if self._axis != 1 and self._norm.p != 2 and problem.site is None:
            half_extent += 2 * abs(high - low) * (1 + 1j)
        return (low + high) / 2 * self._axis, half_extent


def _corners_that_go_together(problem: Problem, corners: Points) -> Mask:
    """Which corner of b's square goes with which of a's. The same holds for their quarters."""
    if problem.device.is_elevator:
        return np.eye(len(corners), dtype=bool)
    if problem.device.heading is not None:
        level_with: Mask = corners.imag[:, None] == corners.imag
        return level_with
    return np.ones((len(corners), len(corners)), dtype=bool)
