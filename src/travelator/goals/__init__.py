"""Goals: what makes a plan the best one. Each has a file, and a line in `choose_goal`."""

from travelator.goals.goal import Goal
from travelator.goals.least_value import LEAST_VALUE
from travelator.goals.target import Target
from travelator.model.types import Amount
from travelator.model.units import Units


def choose_goal(target: Amount | None, units: Units) -> Goal:
    """The goal that a request's arguments ask for."""
    if target is not None:
        return Target(units.time(target, "target"), units.walk_speed)
    return LEAST_VALUE
