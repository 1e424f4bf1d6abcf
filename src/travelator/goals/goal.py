"""What a goal tells the searches, and what it lets a plan claim."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

# A share of the time. For links far shorter than the trip, rounding allows no closer proof.
_FINEST_LENGTH = 1e-8


class Standing(NamedTuple):
    """Where a search ended."""

    value: float  # of the objective, under the best links
    bound: float  # on any plan's value
    cost: float  # of the best links; their length, unless there are costs
    cost_bound: float  # on the cost of any plan that meets the goal
    tolerance: float
    was_stopped: bool


class Claim(NamedTuple):
    """What a plan may say of itself. `goal` is the one that its bound speaks of."""

    goal: "Goal"
    lower_bound: float
    is_proven: bool
    warnings: tuple[str, ...] = ()


class Goal(ABC):
    """Every search lowers the objective's value, and then shortens the links.

    The goal says when the first stage may stop, and how much value the second may give back.
    """

    target: float | None = None  # in the plan's unit
    local_target = -math.inf

    # Whether a plan's lower bound is on its cost, as against its value.
    bounds_cost: ClassVar[bool]
    # What that bound says, with the fields {plan}, {subject}, {cheaper}, {bound} and {target}.
    bound_sentence: ClassVar[str]
    # For the cone programs that shorten links.
    length_accuracy: ClassVar[float]

    @abstractmethod
    def value_tolerance(self, tolerance: float) -> float:
        """How closely the value must be proven, given the user's tolerance."""

    @abstractmethod
    def is_beaten_by(self, value: float) -> bool:
        """Whether there is no cause to look for a lower value."""

    @abstractmethod
    def allowance(self, value: float, ample: float) -> float:
        """The value that shorter links may have, once `value` is reached. `ample` is plenty."""

    @abstractmethod
    def claim(self, standing: Standing) -> Claim:
        """The bound that a plan reports, and whether it proves the plan best."""

    def is_met_by(self, value: float, tolerance: float) -> bool:
        """As `is_beaten_by`, within the tolerance, which a goal at the very optimum needs."""
        return self.is_beaten_by(value / (1 + self.value_tolerance(tolerance)))


def length_tolerance(length: float, value: float, tolerance: float) -> float:
    """How far a length may lie above its bound, and still count as proven."""
    return max(tolerance * length, _FINEST_LENGTH * value)
