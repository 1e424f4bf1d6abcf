"""Goals: what makes a plan the best one. Each has a file, and a line in `choose_goal`."""

from travelator.goals.goal import Goal
from travelator.goals.least_value import LEAST_VALUE
from travelator.goals.target import Target
from travelator.model.types import Amount
from travelator.model.units import Quantity, Units


def choose_goal(target: Amount | None, units: Units, quantity: Quantity) -> Goal:
    """The goal that a request's arguments ask for. `quantity` is that of the objective."""
    if target is not None:
        return Target(units.read(target, quantity, "target"), units.scale_of(quantity))
    return LEAST_VALUE
