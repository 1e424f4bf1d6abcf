"""What the rest of the package asks of an objective."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import SearchResult
from travelator.travel.comparison import Comparison
from travelator.travel.demand import LocalDemand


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

    @abstractmethod
    def check(self, demand: LocalDemand, is_listable: bool) -> None:
        """Refuse a demand that is too large. `is_listable` says if each trip can be timed."""

    @abstractmethod
    def values(self, comparison: Comparison) -> Values:
        """The values that a plan reports, worked out afresh from the trips."""

    @abstractmethod
    def search_plane(self, problem: Problem) -> SearchResult:
        """The best links anywhere in the plane, or on a line."""

    @abstractmethod
    def search_candidates(self, problem: Problem, candidates: Candidates) -> SearchResult:
        """The best link between two candidates on a graph."""

    def answer_without_search(self, problem: Problem) -> SearchResult | None:
        """The result, if it is plain in any space that no link should be built."""
        if problem.worst_before.time == 0:
            return no_link(problem)
        return None


def no_link(problem: Problem, bound: float = 0.0) -> SearchResult:
    """The result that builds nothing, where the value is that of the worst trip."""
    worst = problem.worst_before
    return SearchResult((), worst.time, bound, worst=worst, seen=(worst,))
