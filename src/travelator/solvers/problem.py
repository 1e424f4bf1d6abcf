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

    def meets_target(self, value: float) -> bool:
        """A target that is the best possible time is met to within the tolerance."""
        return self.target is not None and value <= self.target * (1 + min(self.tolerance, 1e-6))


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


def not_shortest(watch: Watch) -> str:
    cause = "the search was stopped" if watch.stopped else "rounding stopped the search for shorter ones"
    return f"Shorter or fewer links may reach the same time: {cause}."
