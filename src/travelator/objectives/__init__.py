"""Objectives: how the trips' times become one value. Each has a file, and a line here."""

from travelator.model.errors import InputError
from travelator.objectives.late import LateTrips
from travelator.objectives.mean import MeanTrip
from travelator.objectives.objective import Objective
from travelator.objectives.walk import LongestWalk
from travelator.objectives.worst import WorstTrip

OBJECTIVES: list[Objective] = [
    WorstTrip(),
    MeanTrip(),
    LongestWalk(),
    LateTrips(),
]


def objective_named(name: object) -> Objective:
    """The objective that a user asks for."""
    for objective in OBJECTIVES:
        if objective.name == name:
            return objective
    *others, last = (objective.name for objective in OBJECTIVES)
    raise InputError(f"Unknown objective {name!r}. Use {', '.join(others)} or {last}.")
