"""Open ground, or a line. A link may end anywhere."""

from travelator.model.spaces import Plane
from travelator.objectives.objective import Objective
from travelator.solvers.problem import Problem
from travelator.spaces.space import Joined, LoadedSpace, LocalSpace, Projected, SpaceResult
from travelator.travel.norm import EUCLIDEAN, Norm

KIND = "plane"


def load(space: Plane) -> LoadedSpace:
    """There is nothing to read."""
    return _LoadedPlane(space.p)


class _LoadedPlane(LoadedSpace):
    name = "plane"
    takes_remote_trips = True

    def __init__(self, p: float) -> None:
        self._p = p

    def join(self, projected: Projected) -> Joined:
        norm = EUCLIDEAN if projected.projection.on_line else Norm(self._p)  # all agree on a line
        space = _LocalPlane(norm, {"kind": KIND, "p": self._p}, backdrop={})
        return Joined(space, projected.points, projected.link_ends)


class _LocalPlane(LocalSpace):
    bound_covers = "plan"

    def check(self, problem: Problem) -> None:
        """Anything may be asked."""

    def search(self, problem: Problem, objective: Objective) -> SpaceResult:
        return SpaceResult(objective.search_plane(problem), self.metric, {})
