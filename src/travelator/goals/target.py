"""The goal of the least total length that meets a target."""

import math

from travelator.goals.goal import Claim, Goal, Standing, length_tolerance
from travelator.goals.least_value import LEAST_VALUE

# The user's tolerance is about length. The value must be close enough to tell if it is met.
_COARSEST_VALUE_TOLERANCE = 1e-6


class Target(Goal):
    """Any value up to the target will do. If none is in reach, the least value is claimed."""

    bounds_length = True
    bound_sentence = "no {plan} shorter than {bound} meets the target of {target}"
    length_accuracy = 1e-10

    def __init__(self, target: float, walk_speed: float) -> None:
        self.target = target
        self._local_target = target * walk_speed

    def value_tolerance(self, tolerance: float) -> float:
        return min(tolerance, _COARSEST_VALUE_TOLERANCE)

    def is_beaten_by(self, value: float) -> bool:
        return value <= self._local_target and value < math.inf

    def allowance(self, value: float, ample: float) -> float:
        return max(min(self._local_target, ample), value)

    def claim(self, standing: Standing) -> Claim:
        """A bound on the length, unless the target is out of reach."""
        if self.is_met_by(standing.value, standing.tolerance):
            allowed = length_tolerance(standing.length, standing.value, standing.tolerance)
            is_proven = standing.length - standing.length_bound <= allowed
            return Claim(self, min(standing.length_bound, standing.length), is_proven)
        if standing.was_stopped and self.is_met_by(standing.bound, standing.tolerance):
            warning = "The search was stopped before it met the target."
            return Claim(self, lower_bound=0.0, is_proven=False, warnings=(warning,))
        return LEAST_VALUE.claim(standing)
