"""The longest distance on foot, when each trip takes the route that walks least."""

from dataclasses import replace

from travelator.model.errors import InputError
from travelator.objectives.objective import Values
from travelator.objectives.worst import WorstTrip
from travelator.solvers.problem import Problem
from travelator.travel.comparison import Comparison
from travelator.travel.demand import LocalDemand, RemoteDemand
from travelator.worst_trip.finder import finder_for


class LongestWalk(WorstTrip):
    """That is the worst trip, if every ride is free."""

    name = "walk"
    subject = "longest walk"
    quantity = "length"

    def check(self, demand: LocalDemand, is_listable: bool, has_deadlines: bool) -> None:
        super().check(demand, is_listable, has_deadlines)
        if isinstance(demand, RemoteDemand):
            raise InputError(
                "Trips in parts are solved for the worst trip only. Sum them by pair of places."
            )

    def values(self, comparison: Comparison) -> Values:
        assert comparison.held_demand is not None
        find_worst = finder_for(comparison.held_demand, comparison.after.metric)
        after = find_worst(comparison.after.on_foot())
        before = find_worst(comparison.before.on_foot())
        return Values(after.time, before.time)

    def as_measured(self, problem: Problem) -> Problem:
        existing = problem.existing.on_foot()
        return replace(
            problem,
            existing=existing,
            worst_before=problem.find_worst(existing),
            device=problem.device.on_foot(),
            proposals=tuple(link.on_foot() for link in problem.proposals),
        )
