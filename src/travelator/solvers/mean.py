"""The best link for the mean trip in the plane: branch and bound over pairs of squares, one for each end.

Replace each distance by its tangent plane at the squares' centres. The mean is then a sum of minima of linear
functions, which is concave, so it is least at a pair of corners. That bound tightens with the square of the size.
"""

import math
from functools import partial

import numpy as np

from ..model.types import Floats, Mask, Points
from ..worst.demand import Listed, Pairs
from ..worst.ground import Norm
from .limits import fit
from .plateau import MOST_TRIPS, Plateaus
from .problem import Problem, Solution
from .shortcuts import Shortcuts

_BATCH = 32  # pairs of squares split at once, or more while very many are open
_PATIENCE = 1000  # pairs split, after which a plateau is suspected
_TRIED = 2  # centres of each batch that are tried as plans


def _dot(slope: Points, step: Points) -> Floats:
    product: Floats = slope.real * step.real + slope.imag * step.imag
    return product


def _least(values: Floats, limits: list[Floats]) -> Floats:
    """A bound on a concave function, from its values at the corners, where each limit is at most zero.

    Adding any positive multiple of a limit keeps a valid bound. The multiples that level the corners best, by
    least squares, keep it tight where a limit binds.
    """
    bound: Floats = values.min(axis=1)
    if not limits:
        return bound
    slopes = [(g - g.mean(axis=1, keepdims=True)) * (g.max(axis=1, keepdims=True) > 0) for g in limits]
    multiples, rest = np.zeros((len(limits), len(values))), values - values.mean(axis=1, keepdims=True)
    for _ in range(1 if len(limits) == 1 else 8):
        for multiple, slope in zip(multiples, slopes, strict=True):
            change = -(rest * slope).sum(axis=1) / np.maximum((slope * slope).sum(axis=1), 1e-300)
            change = np.clip(change, -multiple, 1e9)
            multiple += change
            rest = rest + change[:, None] * slope
        levelled = values + sum(m[:, None] * g for m, g in zip(multiples, limits, strict=True))
        bound = np.maximum(bound, levelled.min(axis=1))
    return np.where(np.any([g.min(axis=1) > 0 for g in limits], axis=0), math.inf, bound)


class MeanSearch:
    def __init__(self, problem: Problem) -> None:
        assert isinstance(problem.demand, Listed | Pairs)
        assert isinstance(problem.fixed.ground, Norm)
        self.problem, self.norm, spec = problem, problem.fixed.ground, problem.spec
        self.trips = Shortcuts(problem, problem.demand)
        self.before = self.trips.average(self.trips.today)
        self.best = Solution((), self.before)
        # Squares are turned to a fixed angle. A tie between the two ends then pairs up their corners.
        self.axis = spec.heading or 1 + 0j
        self.corners = np.array([-1, 1] if problem.on_line else [-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j], dtype=complex)
        tied = self.corners if spec.is_point else self.corners.imag * (spec.heading is not None)
        self.paired: Mask = tied[:, None] == tied
        self.corners *= self.axis
        self.middle, self.extent = self._area()

    def _area(self) -> tuple[complex, complex]:
        """The centre and half-sides of a rectangle that holds some best link.

        Clamping the ends to the rectangle round all that is walked to lengthens nothing, except under another
        norm at a slant. There no useful end is farther off than the rectangle is wide.
        """
        problem = self.problem
        ports = [end for ride in problem.fixed.rides for end in ride[:2]]
        points = np.concatenate([self.trips.points, ports]) if problem.site is None else problem.site.corners
        points = (points.real if problem.on_line else points) / self.axis
        low, high = (complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max()))
        slanted = self.axis != 1 and self.norm.p != 2 and problem.site is None
        return (low + high) / 2 * self.axis, (high - low) / 2 + slanted * 2 * abs(high - low) * (1 + 1j)

    def solve(self) -> Solution:
        problem, best = self.problem, self.best
        with problem.watch.stoppable():
            self._try(self.middle, self.middle, None)
            self._search(None)
            best.prefer_no_link(problem, self.before)
            if best.rides and problem.meets_target(best.value) and not problem.spec.is_point:
                self._search(problem.cap(best))
        return best

    def _try(self, a: complex, b: complex, cap: float | None) -> None:
        """Adopt a link near these ends if it is quicker or, within the `cap`, shorter."""
        problem, spec, best, walk = self.problem, self.problem.spec, self.best, self.norm.walk
        if (ride := fit(problem, complex(a), complex(b))) is None:
            return
        length = problem.length([ride])
        if cap is not None and length >= problem.length(best.rides):
            return
        on, off = self.trips.table(lambda points: walk(np.array(ride[:2])[:, None, None, None], points))
        value = self.trips.mean(on, off, np.full((1, 1, 1), spec.delay + spec.pace * length)).item()
        if value < best.value * (1 - 1e-12) if cap is None else value <= cap:  # a gain must be more than rounding
            best.adopt([ride], value)

    def _search(self, cap: float | None) -> None:
        """Make the mean least or, with a `cap` on it, the length."""
        problem, best = self.problem, self.best
        size = max(self.extent.real, self.extent.imag)
        smallest = 1e-13 * size + 8 * math.ulp(abs(self.middle))
        a = b = np.array([self.middle])
        half, bounds, dropped = np.array([size]), np.zeros(1), math.inf
        plateaus, most = None, int(np.clip(2e7 // (len(self.trips.today) + 50 * self.trips.rows), 2, 512))
        done = 0
        while True:
            value = best.value if cap is None else problem.length(best.rides)
            live = (bounds < self._ceiling(cap)) & (half > smallest)
            # With a single place to stand, the middle was the only link to try.
            dropped = min(dropped, bounds.min(where=~live, initial=math.inf)) if size else value
            a, b, half, bounds = a[live], b[live], half[live], bounds[live]
            bound = float(min(value, dropped, bounds.min(initial=math.inf)))
            best.bound, best.length_bound = (bound, 0.0) if cap is None else (best.bound, bound)
            if not len(bounds) or (cap is None and problem.beats_target(best.value)):
                return
            problem.watch.tick(value, bound, "time" if cap is None else "length")
            batch = min(len(bounds), max(min(len(bounds) // 8, most), min(_BATCH, most)))
            order = np.argpartition(bounds, batch - 1)
            split, kept = order[:batch], order[batch:]
            if (done := done + batch) >= _PATIENCE and len(self.trips.today) <= MOST_TRIPS:
                plateaus = plateaus or Plateaus(problem, self.trips, cap, partial(self._offer, cap))
                radii = half[split] * self.norm.size(self.corners).max()
                bounds[split] = np.maximum(bounds[split], plateaus.bounds(a[split], b[split], radii))
                settled = bounds[split] >= self._ceiling(cap)
                split, kept = split[~settled], np.concatenate([kept, split[settled]])
                if not len(split):
                    continue
            children = self._split(a[split], b[split], half[split] / 2, bounds[split], cap)
            a, b, half, bounds = (
                np.concatenate([old[kept], new]) for old, new in zip((a, b, half, bounds), children, strict=True)
            )

    def _ceiling(self, cap: float | None) -> float:
        """Squares whose bound reaches this cannot improve the plan by more than the tolerance."""
        if cap is None:
            return self.best.value * (1 - 0.99 * self.problem.time_tolerance)
        length = self.problem.length(self.best.rides)
        return length - 0.99 * self.problem.length_slack(length, self.best.value)

    def _offer(self, cap: float | None, a: complex, b: complex) -> float:
        self._try(a, b, cap)
        return self._ceiling(cap)

    def _tangents(self, centres: Points, offsets: Points) -> Floats:
        """The table of tangent planes at each corner of each quarter, of shape (batch, corners, rows)."""

        def walk(points: Points) -> Floats:
            steps = centres[:, :, None] - points
            sizes = self.norm.size(steps)
            planes = _dot(self.norm.slope(steps, sizes)[:, :, None], offsets[:, None, :, None])
            planes += sizes[:, :, None]
            return planes.reshape(len(centres), -1, len(points))

        return self.trips.table(walk)

    def _split(
        self, a: Points, b: Points, half: Floats, floor: Floats, cap: float | None
    ) -> tuple[Points, Points, Floats, Floats]:
        """Quarter both squares of each pair. Axes are (pair, a's quarter, b's quarter, a's corner, b's corner)."""
        problem, spec, n = self.problem, self.problem.spec, len(self.corners)
        offsets = half[:, None] * self.corners
        starts, ends = a[:, None] + offsets, b[:, None] + offsets
        steps = ends[:, None] - starts[:, :, None]
        sizes = self.norm.size(steps)
        shifts = (offsets[:, None] - offsets[:, :, None])[:, None, None]
        lengths = sizes[..., None, None] + _dot(self.norm.slope(steps, sizes)[..., None, None], shifts)
        rides = (spec.delay + spec.pace * lengths).swapaxes(2, 3).reshape(-1, n * n, n * n)

        def means_of(part: slice) -> Floats:
            tables = self._tangents(starts[part], offsets[part]), self._tangents(ends[part], offsets[part])
            return self.trips.mean(*tables, rides[part])

        means = self.trips.in_parts(means_of, len(a), n * n).reshape(-1, n, n, n, n).swapaxes(2, 3)
        wanted = self.paired & self._inside(starts, half)[:, :, None] & self._inside(ends, half)[:, None]
        if spec.two_way:
            wanted[a == b] = np.triu(wanted[a == b])
        k, p, q = np.nonzero(wanted)
        a, b, half, offsets, floor = starts[k, p], ends[k, q], half[k], offsets[k], floor[k]
        means, lengths = means[k, p, q][:, self.paired], lengths[k, p, q][:, self.paired]
        limits = [lengths - spec.max_length] if spec.max_length < math.inf else []
        if problem.site is not None and len(k):
            for centres, corners in zip((a, b), np.nonzero(self.paired), strict=True):
                normals, room = problem.site.cuts(centres, half * self.axis)
                limits.append(_dot(normals[:, None], offsets[:, corners]) - room[:, None])
        if not spec.mandatory:  # no one gains more than the ride saves on walking the link's length
            longest = np.minimum(sizes[k, p, q] + 2 * half * self.norm.size(self.corners).max(), spec.max_length)
            least = self.before - np.maximum(longest * (1 - spec.pace) - spec.delay, 0)
            floor = np.maximum(floor, least if cap is None else np.where(least > cap, math.inf, 0))
        values, limits = (means, limits) if cap is None else (lengths, [means - cap, *limits])
        bounds = np.maximum(_least(values, limits), floor)

        # The corners' average estimates the centre. Try the best centres, and the best within the limits.
        guess = np.where(bounds < math.inf, values.mean(axis=1), math.inf)
        within = np.where(np.all([g.mean(axis=1) <= 0 for g in limits], axis=0), guess, math.inf)
        for box in dict.fromkeys([*np.argsort(within)[:_TRIED], *np.argsort(bounds)[:1]]):
            if bounds[box] < math.inf:
                self._try(a[box], b[box], cap)
        if len(k) and len(self.trips.points) < 10_000:  # an optimum often has its ends right at places
            points, box = self.trips.points, bounds.argmin()
            near = [points[np.abs(points - end).argmin()] for end in (a[box], b[box])]
            if max(abs(near[0] - a[box]), abs(near[1] - b[box])) < 2 * half[box]:
                self._try(near[0], near[not spec.is_point], cap)
        return a, b, half, bounds

    def _inside(self, centres: Points, half: Floats) -> Mask:
        steps, reach = (centres - self.middle) / self.axis, half[:, None] * (1 + 1e-9)
        inside: Mask = (abs(steps.real) - reach <= self.extent.real) & (abs(steps.imag) - reach <= self.extent.imag)
        return inside


def floor_of(problem: Problem) -> float:
    """A bound on the mean for any number of links: no trip beats riding all the way at the top speed."""
    assert isinstance(problem.demand, Listed | Pairs)
    trips, spec = Shortcuts(problem, problem.demand), problem.spec
    specs = [spec, *(ride.spec for ride in problem.fixed.rides)]
    pace = min(1.0 if other.is_point else other.pace for other in specs)
    riding = spec.delay + pace * problem.fixed.ground.walk(trips.starts, trips.ends)
    return trips.average(np.minimum(trips.today, riding))
