"""Streets. A new link runs straight between two nodes, or two of the user's candidates."""

import math

import numpy as np

from travelator.files.readers.street_layer import StreetLayer
from travelator.files.readers.streets import read_streets
from travelator.model.arrays import middle_and_reach
from travelator.model.phrases import counted
from travelator.model.places import Places
from travelator.model.spaces import Network
from travelator.model.types import Floats, Indices, Json
from travelator.objectives.objective import Objective
from travelator.solvers.problem import Candidates, Problem
from travelator.spaces.on_graph import LoadedGraphSpace, LocalGraphSpace
from travelator.spaces.space import Backdrop, Joined, LoadedSpace, Projected, SpaceResult
from travelator.travel.graph import Graph
from travelator.travel.streets import join_points

# Stated lengths are doubted unless their sum is within these multiples of the drawn one.
_LEAST_LIKELY_RATIO = 0.5
_MOST_LIKELY_RATIO = 3


def load(space: Network) -> LoadedSpace:
    """Read the streets."""
    return _LoadedNetwork(space, read_streets(space.source, space.layer, space.crs))


class _LoadedNetwork(LoadedGraphSpace):
    name = "network"
    longest_quiet_snap = 100.0
    links_cut_across = True

    def __init__(self, space: Network, streets: StreetLayer) -> None:
        super().__init__(space, streets.source)
        self._streets = streets
        self._node_count = len(streets.node_ids)
        self.crs = streets.crs if streets.crs_is_sure else None

    def default_places(self) -> Places:
        """The nodes."""
        text = f"{counted(self._node_count, 'place')}, the nodes"
        return Places(
            self._streets.xy[: self._node_count],
            crs=self.crs,
            unit=None if self.crs else self.unit,
            ids=self._streets.node_ids,
            _source=self.source._replace(text=text, warnings=()),
        )

    def join(self, projected: Projected) -> Joined:
        """Each point gets a node of its own, unless the places are the nodes already."""
        streets = self._streets
        projection = projected.projection
        points = self.all_points(projected)
        vertices = projection.to_local(streets.xy, streets.crs)
        segments = vertices[streets.edges]
        drawn_lengths = np.abs(segments[:, 1] - segments[:, 0])
        lengths, length_warnings = _edge_lengths(streets, drawn_lengths, projection.metres)

        given = self.given_candidates(projection)
        at_nodes = self._node_count if projected.has_default_places else 0
        to_join = points[at_nodes:] if given is None else np.concatenate([points[at_nodes:], given])
        graph, new_nodes, new_snaps = join_points(vertices, streets.edges, lengths, to_join)
        nodes = np.concatenate([np.arange(at_nodes), new_nodes])
        snaps = np.concatenate([np.zeros(at_nodes), new_snaps])
        candidates = np.arange(self._node_count)
        if given is not None:
            candidates = np.unique(nodes[len(points) :])

        facts = {"kind": "network", "nodes": self._node_count}
        space = _LocalNetwork(graph, facts, {"streets": list(segments)}, candidates)
        _, reach = middle_and_reach([vertices])
        joined = self.joined(projected, space, nodes[: len(points)], snaps[: len(points)], reach)
        return joined._replace(warnings=[*length_warnings, *joined.warnings])


class _LocalNetwork(LocalGraphSpace):
    name = _LoadedNetwork.name

    def __init__(self, graph: Graph, facts: Json, backdrop: Backdrop, candidates: Indices) -> None:
        super().__init__(graph, facts, backdrop)
        self._candidates = candidates

    def search(self, problem: Problem, objective: Objective) -> SpaceResult:
        nodes = self._candidates
        if problem.site is not None:
            nodes = nodes[problem.site.covers(self.graph.in_plane(nodes))]
        result = self.search_between(objective, problem, Candidates(nodes))
        return SpaceResult(result, self.graph, {"candidates": len(nodes)})


def _edge_lengths(
    streets: StreetLayer, drawn: Floats, metres: float | None
) -> tuple[Floats, list[str]]:
    """A street's stated length is shared among its edges as they are drawn. Also any warning."""
    street = streets.street_of_edge
    stated = streets.stated_lengths
    is_stated = np.isfinite(stated)
    drawn_by_street = np.bincount(street, drawn, len(stated))

    warnings = []
    if stated[is_stated].sum() and drawn_by_street[is_stated].sum():
        # Stated lengths are metres, unless the coordinates' own unit fits the drawing better.
        ratio = stated[is_stated].sum() / drawn_by_street[is_stated].sum()
        unit = min((1.0, metres or 1.0), key=lambda size: abs(math.log(ratio * size)))
        stated = stated * unit
        if not _LEAST_LIKELY_RATIO < ratio * unit < _MOST_LIKELY_RATIO:
            warnings.append(
                f"The edges' stated lengths are {ratio * unit:.3g} times their drawn lengths. "
                "Check their unit."
            )

    shares = 1 / np.bincount(street)[street]  # for a street that is drawn as a point
    np.divide(drawn, drawn_by_street[street], out=shares, where=drawn_by_street[street] > 0)
    return np.where(is_stated[street], shares * stated[street], drawn), warnings
