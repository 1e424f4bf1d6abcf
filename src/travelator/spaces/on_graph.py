"""What networks and floor plans share: places are joined to a graph, and links join candidates."""

from typing import ClassVar

import numpy as np

from travelator.files.readers.places import as_places
from travelator.model.errors import InputError
from travelator.model.phrases import first_few, roughly, short_place_name
from travelator.model.places import Places, id_of, name_of
from travelator.model.projection import Projection
from travelator.model.source import Source
from travelator.model.spaces import FloorPlan, Network
from travelator.model.types import Floats, Indices, Json, Points
from travelator.objectives.objective import Objective
from travelator.solvers.problem import Candidates, Problem
from travelator.solvers.result import SearchResult
from travelator.spaces.space import Backdrop, Joined, LoadedSpace, LocalSpace, Projected
from travelator.travel.graph import Graph

# In multiples of the space's own reach from its middle.
_ELSEWHERE = 10  # if every place is farther off than this, the coordinates must be wrong
_FAR_IN_PLAIN_UNITS = 0.1


class LoadedGraphSpace(LoadedSpace):
    """A snap is a place's straight walk to the nearest spot of the space."""

    longest_quiet_snap: ClassVar[float]  # in metres; a longer one is warned of

    def __init__(self, space: Network | FloorPlan, source: Source) -> None:
        self.source = source
        self.unit = space.unit
        self.skip_invalid = space.skip_invalid
        self._candidates = None if space.candidates is None else as_places(space.candidates)

    def all_points(self, projected: Projected) -> Points:
        """The sides' points and then the links' ends, as one array."""
        if projected.projection.on_line:
            raise InputError(
                f"The places lie on a line, and the {self.name} in the plane. Give x and y."
            )
        return np.concatenate([*projected.points, projected.link_ends])

    def given_candidates(self, projection: Projection) -> Points | None:
        """Where the user allows links to end, if they say."""
        if self._candidates is None:
            return None
        return projection.to_local(self._candidates.xy, self._candidates.crs)

    def joined(
        self, projected: Projected, space: LocalSpace, nodes: Indices, snaps: Floats, reach: float
    ) -> Joined:
        """From the node and the snap of each of `all_points`."""
        cuts = np.cumsum([len(points) for points in projected.points])
        *side_nodes, end_nodes = np.split(nodes, cuts)
        *side_snaps, _ = np.split(snaps, cuts)
        warnings = []
        for places, lengths in zip(projected.sides, side_snaps, strict=True):
            warnings += self._check_snaps(places, lengths, reach, projected.projection.in_metres)
        return Joined(space, side_nodes, end_nodes, warnings)

    def _check_snaps(
        self, places: Places, snaps: Floats, reach: float, in_metres: bool
    ) -> list[str]:
        if snaps.min() > _ELSEWHERE * reach:
            raise InputError(
                f"The nearest place is {roughly(snaps.min(), in_metres)} from the {self.name}, so "
                "the two are in different places. Check their coordinate systems, and the order "
                "of x and y."
            )
        limit = self.longest_quiet_snap if in_metres else _FAR_IN_PLAIN_UNITS * reach
        far = np.flatnonzero(snaps > limit)
        if not len(far):
            return []

        def with_distance(row: int) -> str:
            name = short_place_name(id_of(places, row), name_of(places, row))
            return f"{name} ({roughly(snaps[row], in_metres)})"

        farthest_first = far[np.argsort(-snaps[far])].tolist()
        names = first_few(dict.fromkeys(map(with_distance, farthest_first)))
        return [f"Far from the {self.name}, and so joined to it by a straight walk: {names}."]


class LocalGraphSpace(LocalSpace):
    """One link is placed at a time, between two candidates."""

    bound_covers = "plan between the candidates"
    name: ClassVar[str]

    def __init__(self, graph: Graph, facts: Json, backdrop: Backdrop) -> None:
        super().__init__(graph, facts, backdrop)
        self.graph = graph

    def parts(self) -> Indices:
        return self.graph.parts()

    def check(self, problem: Problem) -> None:
        """There is one link, and it takes no angle."""
        if problem.count > 1:
            raise InputError(
                f"On a {self.name} one link is placed at a time. "
                "Place one, and pass it as existing."
            )
        if problem.device.heading is not None:
            raise InputError(
                f"A link on a {self.name} joins two candidates, and takes no angle. Drop the angle."
            )

    def search_between(
        self, objective: Objective, problem: Problem, candidates: Candidates
    ) -> SearchResult:
        """The best link between some candidates, of which there must be at least one."""
        if not len(candidates.nodes):
            raise InputError(
                f"No candidate for the link's ends lies on the site and the {self.name}. "
                "Widen the site."
            )
        return objective.search_candidates(problem, candidates)
