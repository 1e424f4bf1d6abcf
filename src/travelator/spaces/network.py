"""Streets. A new link runs straight between two nodes, or two of the user's candidates."""

import numpy as np

from travelator.files.readers.street_layer import StreetLayer
from travelator.files.readers.streets import read_streets
from travelator.model.arrays import middle_and_reach
from travelator.model.errors import InputError
from travelator.model.phrases import counted
from travelator.model.places import Places
from travelator.model.source import UNREAD, Source, merge_sources, noting
from travelator.model.spaces import Network
from travelator.model.types import Indices, Json, Mask
from travelator.objectives.objective import Objective
from travelator.solvers.layout.given_ends import given_ground
from travelator.solvers.layout.ground import Ground
from travelator.solvers.problem import Candidates, Problem
from travelator.spaces.frame import MapSystem
from travelator.spaces.on_graph import (
    LoadedGraphSpace,
    LocalGraphSpace,
    Snaps,
    reading_options,
)
from travelator.spaces.space import Backdrop, Joined, LoadedSpace, Projected, SpaceResult
from travelator.spaces.walked_streets import walked_streets
from travelator.travel.graph import Graph
from travelator.travel.streets import join_points
from travelator.travel.trips import TripList


def load(space: Network) -> LoadedSpace:
    """Read the streets."""
    return _LoadedNetwork(space, read_streets(space.source, space.nodes, reading_options(space)))


class _LoadedNetwork(LoadedGraphSpace):
    name = "network"
    longest_quiet_snap = 100.0
    links_cut_across = True

    def __init__(self, space: Network, layer: StreetLayer) -> None:
        system = MapSystem(layer.crs, layer.crs_is_sure, layer.drawing_unit)
        super().__init__(space, layer.source, system)
        self._layer = layer
        self._is_place, self._area_source = self._nodes_in_area(space)

    def default_places(self, only_to_describe: bool) -> Places:
        """The nodes."""
        nodes = self._layer.nodes[self._is_place]
        return Places(
            self._layer.linework.xy[nodes],
            crs=self.crs,
            unit=None if self.crs else self.unit,
            ids=self._layer.node_ids[self._is_place],
            _source=self._area_source._replace(text=f"{counted(len(nodes), 'place')}, the nodes"),
        )

    def named_nodes(self) -> Places | None:
        layer = self._layer
        if not layer.is_graph:
            return None
        unit = None if self.crs else self.unit
        return Places(layer.linework.xy[layer.nodes], crs=self.crs, unit=unit, ids=layer.node_ids)

    def join(self, projected: Projected) -> Joined:
        """Each point gets a node of its own, unless the places are the nodes already."""
        points = self.all_points(projected)
        own_nodes = np.empty(0, np.intp)
        if projected.has_default_places:
            own_nodes = self._layer.nodes[self._is_place]
        given = self.given_candidates(projected.projection)
        to_join = points[len(own_nodes) :]
        frame = self.frame_for(self._layer.linework.xy, projected.projection, projected.sides[0].xy)
        walked = walked_streets(self._layer, frame, self.given_snap(projected.units), to_join)
        streets = walked.streets
        is_walked = np.isin(np.arange(len(streets.positions)), streets.edges)

        if given is not None:
            to_join = np.concatenate([to_join, given])
        graph, new_nodes, feet = join_points(
            streets.positions, streets.edges, streets.lengths, to_join
        )
        nodes = np.concatenate([own_nodes, new_nodes])
        feet = np.concatenate([points[: len(own_nodes)], feet])
        candidates = self._layer.nodes[is_walked[self._layer.nodes]]
        if given is not None:
            candidates = np.unique(nodes[len(points) :])

        facts = {"kind": "network", "nodes": len(self._layer.nodes)}
        space = _LocalNetwork(graph, facts, walked.backdrop, candidates, given is not None)
        _, reach = middle_and_reach([streets.positions])
        snaps = Snaps(nodes[: len(points)], feet[: len(points)], reach)
        joined = self.joined(projected, space, snaps, walked.findings, walked.remarks)
        if projected.has_default_places:
            return joined._replace(kept=[is_walked[own_nodes]])
        return joined

    def _nodes_in_area(self, space: Network) -> tuple[Mask, Source]:
        xy = self._layer.linework.xy[self._layer.nodes]
        if space.area is None:
            return np.ones(len(xy), dtype=bool), UNREAD
        from travelator.files.readers.within_area import are_in_area

        is_inside, source = are_in_area(space.area, xy, self.crs, self.unit, reading_options(space))
        if not is_inside.any():
            raise InputError("No node of the network lies in the --area. Check its coordinates.")
        outside = counted(int((~is_inside).sum()), "node")
        return is_inside, merge_sources([source, noting(f"Left {outside} outside the area.")])


class _LocalNetwork(LocalGraphSpace):
    name = _LoadedNetwork.name

    def __init__(
        self, graph: Graph, facts: Json, backdrop: Backdrop, candidates: Indices, are_given: bool
    ) -> None:
        super().__init__(graph, facts, backdrop)
        self._candidates = candidates
        self._ends_name = "candidates" if are_given else "nodes"

    def check(self, problem: Problem) -> None:
        if problem.device.heading is not None:
            raise InputError(
                "A link on a network joins two candidates, and takes no angle. Drop the angle."
            )

    def ground(self, problem: Problem, trips: TripList) -> Ground:
        return given_ground(problem, self._candidates, self._ends_name)

    def search(self, problem: Problem, objective: Objective) -> SpaceResult:
        nodes = self._candidates
        if problem.site is not None:
            nodes = nodes[problem.site.covers(self.graph.in_plane(nodes))]
        result = self.search_between(objective, problem, Candidates(nodes))
        result = result._replace(covers=f"plan between the {self._ends_name}")
        return SpaceResult(result, self.graph, {"candidates": len(nodes)})
