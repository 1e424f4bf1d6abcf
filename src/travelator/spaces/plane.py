"""Open ground, or a line. A link may end anywhere, or else at the user's candidates."""

import numpy as np

from travelator.files.readers.places import as_places
from travelator.model.spaces import Plane
from travelator.model.types import Json, Points
from travelator.objectives.objective import Objective
from travelator.solvers.layout.given_ends import given_ground
from travelator.solvers.layout.ground import Ground
from travelator.solvers.problem import MOST_MANDATORY_LINKS, Candidates, Problem
from travelator.spaces.space import Joined, LoadedSpace, LocalSpace, Projected, SpaceResult
from travelator.travel.norm import EUCLIDEAN, Norm
from travelator.travel.trips import TripList

KIND = "plane"
_MOST_EXACT_WALKWAYS = 5


def load(space: Plane) -> LoadedSpace:
    """There is nothing to read but any candidates."""
    return _LoadedPlane(space)


class _LoadedPlane(LoadedSpace):
    name = "plane"
    takes_remote_trips = True

    def __init__(self, space: Plane) -> None:
        self._p = space.p
        self._candidates = None if space.candidates is None else as_places(space.candidates)

    def join(self, projected: Projected) -> Joined:
        projection = projected.projection
        norm = EUCLIDEAN if projection.on_line else Norm(self._p)  # all agree on a line
        facts = {"kind": KIND, "p": self._p}
        space: LocalSpace = _LocalPlane(norm, facts, backdrop={})
        if self._candidates is not None:
            ends = projection.to_local(self._candidates.xy, self._candidates.crs)
            space = _PlaneWithCandidates(norm, facts, np.unique(ends))
        return Joined(space, projected.points, projected.link_ends)


class _LocalPlane(LocalSpace):
    bound_covers = "plan"

    def has_exact_search(self, problem: Problem) -> bool:
        most = MOST_MANDATORY_LINKS if problem.device.mandatory else _MOST_EXACT_WALKWAYS
        return problem.count <= most

    def search(self, problem: Problem, objective: Objective) -> SpaceResult:
        return SpaceResult(objective.search_plane(problem), self.metric, {})

    def ground(self, problem: Problem, trips: TripList) -> Ground:
        from travelator.solvers.layout.grids import open_ground

        return open_ground(problem, trips)


class _PlaneWithCandidates(LocalSpace):
    bound_covers = "plan between the candidates"

    def __init__(self, norm: Norm, facts: Json, ends: Points) -> None:
        super().__init__(norm, facts, backdrop={})
        self._ends = ends

    def has_exact_search(self, problem: Problem) -> bool:
        """That search measures its boxes in the Euclidean norm."""
        is_free = problem.device.heading is None and problem.site is None
        return problem.count == 1 and is_free and self.metric == EUCLIDEAN

    def search(self, problem: Problem, objective: Objective) -> SpaceResult:
        result = objective.search_candidates(problem, Candidates(self._ends))
        return SpaceResult(result, self.metric, {"candidates": len(self._ends)})

    def ground(self, problem: Problem, trips: TripList) -> Ground:
        return given_ground(problem, self._ends)
