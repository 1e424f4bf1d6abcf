"""How the layout solver sees an objective: the slowest trip, the mean, or the late share."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from travelator.model.types import TINY, Floats, Indices, Mask
from travelator.travel.trips import TripList

SLOWEST, MEAN, LATE = range(3)  # the measures, as kernels know them

_WEIGHT_STEP = 3.0  # how boldly the bound moves weight between trips, per relative time
_LEAST_WEIGHT = 1e-7  # of the greatest, so that a trip can come back
_NEARLY_ON_TIME = 0.02  # a share of the mean deadline


class Pulls(NamedTuple):
    """A convex stand-in for a measure, near some times of the trips.

    It is the sum of each time by its weight, plus the slowest of the `rivals`.
    """

    weights: Floats
    rivals: Mask
    kept_on_time: Mask  # these trips must not pass their deadlines
    has_deadlines: bool = False  # then the value stays as it is, if those trips do


class Measure(ABC):
    """One number from all the trips' times. It never rises when a trip gets quicker."""

    kind: ClassVar[int]

    @abstractmethod
    def value(self, trips: TripList, times: Floats) -> float:
        """The measure itself."""

    def smooth_value(self, trips: TripList, times: Floats) -> float:
        """The same, if it changes with every small move. Or else something like it that does."""
        return self.value(trips, times)

    @abstractmethod
    def in_play(self, trips: TripList, before: Floats, least: Floats, enough: float) -> Mask:
        """The trips that matter, if each takes from `least` to `before`, and `enough` will do."""

    def settled(self, trips: TripList, least: Floats) -> float:
        """What the trips that are out of play add to the value."""
        return 0.0

    @abstractmethod
    def pulls(self, trips: TripList, times: Floats) -> Pulls:
        """For moving the ends off the grid."""

    def losses(self, trips: TripList, times: Floats) -> tuple[Floats, Floats]:
        """For a sum: each trip's part of the value, and the most that a second takes off it."""
        raise NotImplementedError

    # The bound is sum(weight * (time - offset)) over some stand-in trips.

    @abstractmethod
    def offsets(self, trips: TripList, detours: Floats, groups: Indices) -> Floats:
        """For each group's stand-in, which is at most `detours` slower than each of its trips."""

    @abstractmethod
    def first_weights(self, shares: Floats, over: Floats) -> Floats:
        """From the stand-ins' shares of the demand, and their times less their offsets."""

    def next_weights(self, weights: Floats, first: Floats, over: Floats, step: float) -> Floats:
        """Weights that give a better bound, now that the times less the offsets are `over`."""
        return weights


class Slowest(Measure):
    """The time of the slowest trip. It is at least any weighted mean."""

    kind = SLOWEST

    def value(self, trips: TripList, times: Floats) -> float:
        return float(times.max(initial=0))

    def in_play(self, trips: TripList, before: Floats, least: Floats, enough: float) -> Mask:
        return before >= min(max(least.max(), enough), before.max())

    def pulls(self, trips: TripList, times: Floats) -> Pulls:
        everyone = np.ones(trips.size, dtype=bool)
        return Pulls(np.zeros(trips.size), rivals=everyone, kept_on_time=~everyone)

    def offsets(self, trips: TripList, detours: Floats, groups: Indices) -> Floats:
        least = np.full(groups.max() + 1, np.inf)
        np.minimum.at(least, groups, detours)
        return least

    def first_weights(self, shares: Floats, over: Floats) -> Floats:
        even = np.ones(len(over))
        return self.next_weights(even, even, over, step=10)

    def next_weights(self, weights: Floats, first: Floats, over: Floats, step: float) -> Floats:
        behind = (over - over.max()) / max(np.abs(over).max(), TINY)
        weights = weights * np.exp(_WEIGHT_STEP * step * behind)
        weights = np.maximum(weights, _LEAST_WEIGHT * weights.max())
        return np.asarray(weights / weights.sum())


class Mean(Measure):
    """The weighted mean of the times."""

    kind = MEAN

    def value(self, trips: TripList, times: Floats) -> float:
        return trips.mean(times)

    def in_play(self, trips: TripList, before: Floats, least: Floats, enough: float) -> Mask:
        return before > 0

    def pulls(self, trips: TripList, times: Floats) -> Pulls:
        nobody = np.zeros(trips.size, dtype=bool)
        return Pulls(trips.weights, rivals=nobody, kept_on_time=nobody)

    def losses(self, trips: TripList, times: Floats) -> tuple[Floats, Floats]:
        return trips.weights * times, trips.weights

    def offsets(self, trips: TripList, detours: Floats, groups: Indices) -> Floats:
        shares = np.bincount(groups, trips.weights)
        return np.asarray(np.bincount(groups, trips.weights * detours) / np.maximum(shares, TINY))

    def first_weights(self, shares: Floats, over: Floats) -> Floats:
        return shares


class Late(Measure):
    """The weighted share of trips that miss their deadlines.

    A trip that was over by x, and is now over by y, counts for at least y / x of its share.
    """

    kind = LATE

    def value(self, trips: TripList, times: Floats) -> float:
        if times.max(initial=0) == np.inf:  # no plan may leave a trip impossible
            return np.inf
        return trips.mean(trips.are_late(times))

    def smooth_value(self, trips: TripList, times: Floats) -> float:
        over = np.maximum(times - trips.deadlines, 0)
        return trips.mean(1 - 1 / (1 + over / _nearly_on_time(trips)))

    def in_play(self, trips: TripList, before: Floats, least: Floats, enough: float) -> Mask:
        return trips.are_late(before) & ~trips.are_late(least)

    def settled(self, trips: TripList, least: Floats) -> float:
        return trips.mean(trips.are_late(least))

    def pulls(self, trips: TripList, times: Floats) -> Pulls:
        are_late = trips.are_late(times)
        over = np.maximum(times - trips.deadlines, 0)
        slopes = trips.weights / (1 + over / _nearly_on_time(trips)) ** 2
        nobody = np.zeros(trips.size, dtype=bool)
        return Pulls(
            np.where(are_late, slopes, 0), rivals=nobody, kept_on_time=~are_late, has_deadlines=True
        )

    def losses(self, trips: TripList, times: Floats) -> tuple[Floats, Floats]:
        are_late = trips.are_late(times)
        losses = np.where(are_late, trips.weights, 0)
        return losses, losses / np.where(are_late, trips.overrun(times), 1)

    def offsets(self, trips: TripList, detours: Floats, groups: Indices) -> Floats:
        greatest = np.zeros(groups.max() + 1)
        np.maximum.at(greatest, groups, detours - trips.overrun(np.zeros(trips.size)))
        return greatest

    def first_weights(self, shares: Floats, over: Floats) -> Floats:
        # A trip that is only just late would weigh too much for the rounding in the tables.
        return np.asarray(shares / np.maximum(over, 1e-2 * np.abs(over).max() + TINY))

    def next_weights(self, weights: Floats, first: Floats, over: Floats, step: float) -> Floats:
        lateness = over / max(np.abs(over).max(), TINY)
        weights = weights * np.exp(_WEIGHT_STEP * step * lateness)
        return np.asarray(np.clip(weights, _LEAST_WEIGHT * first, first))


def _nearly_on_time(trips: TripList) -> float:
    return max(_NEARLY_ON_TIME * float(trips.deadlines.mean()), 1e-30)
