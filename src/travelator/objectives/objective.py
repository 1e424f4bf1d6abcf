"""What the rest of the package asks of an objective."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from travelator.model.errors import InputError
from travelator.model.units import Quantity
from travelator.solvers.layout.measures import Measure
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import SearchResult
from travelator.travel.comparison import Comparison
from travelator.travel.demand import MOST_LISTED, LocalDemand, RemoteDemand


class Values(NamedTuple):
    """An objective's value with the new links, and without them."""

    after: float
    before: float  # infinite if trips were impossible


class Objective(ABC):
    """An objective knows its value, its solvers and its words."""

    name: ClassVar[str]  # as users ask for it
    subject: ClassVar[str]  # as reports speak of it: "cuts the {subject} from"
    # Whether the slowest trips are a plan's evidence. If not, reports play them down, and show
    # the places' weights.
    is_set_by_worst_trips: ClassVar[bool]
    quantity: ClassVar[Quantity] = "time"  # what its value is
    measure: ClassVar[Measure]  # the same value, as the layout solver takes it
    has_exact_searches: ClassVar[bool] = True  # in the plane, and for one link on a graph
    sums_tiles: ClassVar[bool] = False  # whether it can do with no list of all the trips

    def check(self, demand: LocalDemand, is_listable: bool, has_deadlines: bool) -> None:
        """Refuse a demand that does not suit. `is_listable` says if each trip can be timed."""
        if has_deadlines:
            raise InputError("A deadline counts only with --objective late. Add that, or drop it.")

    @abstractmethod
    def values(self, comparison: Comparison) -> Values:
        """The values that a plan reports, worked out afresh from the trips."""

    def as_measured(self, problem: Problem) -> Problem:
        """The problem whose times are what this objective measures."""
        return problem

    def search_plane(self, problem: Problem) -> SearchResult:
        """The best links anywhere in the plane, or on a line."""
        raise NotImplementedError

    def search_candidates(self, problem: Problem, candidates: Candidates) -> SearchResult:
        """The best link between two candidates on a graph."""
        raise NotImplementedError

    def answer_without_search(self, problem: Problem) -> SearchResult | None:
        """The result, if it is plain in any space that no link should be built."""
        if problem.worst_before.time == 0:
            return no_link(problem)
        return None


def check_listable(demand: LocalDemand, is_listable: bool, what: str) -> None:
    """Refuse trips that are too many to time one by one."""
    if isinstance(demand, RemoteDemand):
        raise InputError(
            f"Trips in parts are solved for the worst trip only. Sum them by pair for {what}."
        )
    if not is_listable:
        raise InputError(
            f"{what.capitalize()} is limited to {MOST_LISTED:,} trips, and on a graph to 50 "
            f"million pairs of a place and a node. Here are {demand.size:,} trips. Group the "
            "places into fewer, with weights."
        )


def no_link(problem: Problem, bound: float = 0.0) -> SearchResult:
    """The result that builds nothing, where the value is that of the worst trip."""
    worst = problem.worst_before
    return SearchResult((), worst.time, bound, worst=worst, seen=(worst,))
