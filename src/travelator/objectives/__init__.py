"""Objectives: how the trips' times become one value. Each has a file, and a line here."""

from travelator.model.errors import InputError
from travelator.objectives.mean import MeanTrip
from travelator.objectives.objective import Objective
from travelator.objectives.worst import WorstTrip

OBJECTIVES: list[Objective] = [
    WorstTrip(),
    MeanTrip(),
]


def objective_named(name: object) -> Objective:
    """The objective that a user asks for."""
    for objective in OBJECTIVES:
        if objective.name == name:
            return objective
    names = " or ".join(objective.name for objective in OBJECTIVES)
    raise InputError(f"Unknown objective {name!r}. Use {names}.")
