"""What every solver is given, and what it gives back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from ..model.outcome import Status
from ..worst.demand import Finder, Journeys, Worst
from ..worst.finder import finder_for
from ..worst.ground import Ground
from ..worst.routes import Ride, Routes, Spec
from .watch import Watch

if TYPE_CHECKING:
    from .site import Site


@dataclass(frozen=True)
class Problem:
    demand: Journeys
    finder: Finder
    fixed: Routes  # the links that exist already
    before: Worst  # the worst trip on them
    spec: Spec
    count: int = 1
    objective: str = "worst"
    target: float | None = None
    site: "Site | None" = None
    on_line: bool = False
    tolerance: float = 1e-6
    seed: int = 0
    watch: Watch = field(default_factory=Watch)

    def on(self, ground: Ground) -> "Problem":
        """The same problem on a graph that has gained candidates."""
        if ground is self.fixed.ground:
            return self
        fixed = Routes(ground, self.fixed.rides, not self.fixed.direct)
        return replace(self, fixed=fixed, finder=finder_for(self.demand, ground))

    def length(self, rides: Sequence[Ride]) -> float:
        return math.fsum(self.fixed.ground.span(ride.a, ride.b) for ride in rides)

    def length_slack(self, length: float, time: float) -> float:
        """How far a length may lie above its bound. Rounding sets a floor, for links far shorter than the trip."""
        return max(self.tolerance * length, 1e-8 * time)

    @property
    def time_tolerance(self) -> float:
        """With a target the tolerance is about length, and the time must be close enough to tell if it is met."""
        return self.tolerance if self.target is None else min(self.tolerance, 1e-6)

    @property
    def slack(self) -> float:
        """The unit in which exact searches share out the tolerance, for rounding and for room to shorten links."""
        return min(self.tolerance, 1e-6) / 5

    def beats_target(self, value: float) -> bool:
        return self.target is not None and value <= self.target and value < math.inf

    def meets_target(self, value: float) -> bool:
        """A target that is the best possible time is met to within the tolerance."""
        return self.beats_target(value / (1 + self.time_tolerance))

    def cap(self, best: "Solution") -> float:
        """The time to shorten the links to, once `best` meets the target.

        Shrinking links to nothing slows no trip by more than twice their length, so a higher cap changes nothing.
        """
        assert self.target is not None
        ample = self.target if self.spec.is_point else 2 * (best.value + self.length(best.rides))
        return max(min(self.target, ample), best.value)


@dataclass
class Solution:
    """New links with the true `value` of the objective, and a lower `bound` on any plan's value."""

    rides: tuple[Ride, ...]
    value: float
    bound: float = 0.0
    worst: Worst | None = None  # under these links, if the solver knows it
    length_bound: float = 0.0  # on the total length of any plan that meets the target
    promise: Status = "optimal"  # the best status that the method can earn
    seen: list[Worst] = field(default_factory=list)  # trips that shaped the answer
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def no_link(cls, problem: Problem) -> "Solution":
        return cls((), problem.before.time, worst=problem.before, seen=[problem.before])

    def adopt(self, rides: Sequence[Ride], value: float, worst: Worst | None = None) -> None:
        vars(self).update(rides=tuple(rides), value=value, worst=worst)  # at once, in case of Ctrl-C

    def judge(self, problem: Problem, rides: Sequence[Ride], enough: float = math.inf) -> Worst:
        """The worst trip under some new links, or one slower than `enough`. It is remembered in `seen`."""
        if not rides:
            return problem.before
        self.seen.append(problem.finder(problem.fixed.plus(rides), enough))
        return self.seen[-1]

    def prefer_no_link(self, problem: Problem, before: float) -> None:
        """Build nothing if that meets the target, or else if it is within the tolerance of the best."""
        needed = problem.meets_target(self.value) or before * (1 - problem.time_tolerance) > self.bound
        if problem.beats_target(before) or not needed:
            self.adopt((), before, problem.before)


def not_shortest(watch: Watch) -> str:
    cause = "the search was stopped" if watch.stopped else "rounding stopped the search for shorter ones"
    return f"Shorter or fewer links may reach the same time: {cause}."
