"""Streets and floor plans: joining places to them, checking that trips are possible, and solving on them."""

import math
from dataclasses import replace

import numpy as np
import shapely

from ..files.shapes import read_area
from ..files.streets import read_streets
from ..model.demand import Places, id_of, name_of
from ..model.errors import InputError, counted, roughly, some
from ..model.frame import Frame
from ..model.polygons import polygons_in, rings
from ..model.spaces import FloorPlan, Network
from ..model.types import Floats, Indices, Mask, Points
from ..report.words import place
from ..solvers.candidates import CandidateSearch
from ..solvers.problem import Problem, Solution
from ..spaces.streets import join
from ..worst.demand import Journeys, Listed, Pairs
from ..worst.graph import CACHED, Graph
from ..worst.routes import Ride
from .terrain import Terrain, extent
from .travel import Travel, as_places

MOST_INDOORS = 5000  # distinct places, or candidates
MOST_CORNERS = 10_000
_GRID = 1500  # points
_REFINEMENTS = 4


class _OnGraph(Terrain):
    ground: Graph
    name: str
    far: float  # metres; a longer snap is warned of

    def __init__(self, space: Network | FloorPlan) -> None:
        self.space, self.unit, self.warnings = space, space.unit, list(self.source.warnings)
        self.given = None if space.candidates is None else as_places(space.candidates)

    def _join(self, frame: Frame, points: Points) -> tuple[Indices, Floats, float]:
        """Build the ground. Give the points' nodes, how far each had to go, and the space's reach."""
        raise NotImplementedError

    def settle(self, frame: Frame, travel: Travel, groups: list[Points]) -> list[Points]:
        if frame.on_line:
            raise InputError(f"The places lie on a line, and the {self.name} in the plane. Give x and y.")
        nodes, snaps, reach = self._join(frame, np.concatenate(groups))
        cuts = np.cumsum([len(group) for group in groups])[:-1]
        for side, legs in zip(travel.sides, np.split(snaps, cuts), strict=False):
            unit = " m" * (frame.metres is not None)
            if legs.min() > 10 * reach:
                raise InputError(
                    f"The nearest place is {roughly(legs.min())}{unit} from the {self.name}, so the two are in "
                    "different places. Check their coordinate systems, and the order of x and y."
                )
            if (far := np.flatnonzero(legs > (self.far if unit else reach / 10))).size:
                far = far[np.argsort(-legs[far])]
                named = dict.fromkeys(
                    f"{place(id_of(side, row), name_of(side, row), short=True)} ({roughly(legs[row])}{unit})"
                    for row in far.tolist()
                )
                names = some(named, len(named))
                self.warnings.append(f"Far from the {self.name}, and so joined to it by a straight walk: {names}.")
        return np.split(nodes, cuts)

    def reachable(self, travel: Travel, sides: list[Points], rides: list[Ride], placing: bool) -> Travel:
        parts = self.ground.parts()
        for ride in rides:
            parts[parts == parts[ride.b]] = parts[ride.a]
        starts, ends = parts[sides[0]], parts[sides[-1]]
        sizes = np.bincount(np.concatenate([parts[side] for side in sides]))
        used = np.flatnonzero(sizes)
        gaps = len(used) - 1
        if travel.kind == "trips":
            gaps = len(np.unique(np.sort([starts, ends], axis=0)[:, starts != ends], axis=1).T)
        if gaps <= (placing and self.slow_links):
            return travel
        if self.space.skip_invalid:
            kept = travel.only(starts == sizes.argmax(), ends == sizes.argmax())
            lost = sum(map(len, travel.sides)) - sum(map(len, kept.sides))
            lost, noun = (lost // 2, "trip") if travel.kind == "trips" else (lost, "place")
            self.warnings.append(f"Dropped {counted(lost, noun)} outside the largest part of the {self.name}.")
            return replace(kept, count=travel.count - lost * (noun == "place"))

        def sample(part: int) -> str:
            side, labels = (travel.origins, starts) if part in starts else (travel.destinations, ends)
            return f"{counted(sizes[part], 'place')} with {id_of(side, int((labels == part).argmax()))}"

        tunnel = "Pass --cross-walls to let the link join them, or " * (placing and gaps == 1) or "Connect them, or "
        raise InputError(
            f"The places lie in {len(used)} unconnected parts of the {self.name}, more than the links can join: "
            f"{some(map(sample, used[np.argsort(-sizes[used], kind='stable')]), len(used))}. "
            f"{tunnel}keep only the largest with --skip-invalid."
        )

    def affords(self, journeys: Journeys) -> bool:
        assert isinstance(journeys, Listed | Pairs)
        places = np.union1d(journeys.origins, journeys.destinations)
        return len(places) * len(self.ground.positions) <= CACHED

    def _search(self, problem: Problem, nodes: Indices, allowed: Mask | None = None) -> Solution:
        if not len(nodes):
            raise InputError(f"No candidate for the link's ends lies on the site and the {self.name}. Widen the site.")
        return CandidateSearch(problem, nodes, allowed).solve()

    def check_request(self, problem: Problem) -> None:
        if problem.count > 1:
            raise InputError(f"On a {self.name} one link is placed at a time. Place one, and pass it as existing.")
        if problem.spec.heading is not None:
            raise InputError(f"A link on a {self.name} joins two candidates, and takes no angle. Drop the angle.")


class Streets(_OnGraph):
    name, far, slow_links = "network", 100.0, True

    def __init__(self, space: Network) -> None:
        self._layer = layer = read_streets(space.source, space.layer, space.crs)
        self.crs, self.source = layer.crs if layer.sure else None, layer.source
        self.description = {"kind": "network", "nodes": len(layer.ids)}
        self._nodes: Places | None = None
        super().__init__(space)

    def default_places(self) -> Places:
        layer = self._layer
        self._nodes = Places(
            layer.xy[: len(layer.ids)], crs=self.crs, unit=None if self.crs else self.unit, ids=layer.ids
        )
        self._nodes._source = replace(layer.source, text=f"{counted(len(layer.ids), 'place')}, the nodes", warnings=())
        return self._nodes

    def _join(self, frame: Frame, points: Points) -> tuple[Indices, Floats, float]:
        layer = self._layer
        positions = frame.local(layer.xy, layer.crs)
        self._segments = positions[layer.edges]
        lengths = np.abs(np.diff(self._segments))[:, 0]
        drawn = np.bincount(layer.lines, lengths, len(layer.lengths))
        stated, known = layer.lengths, np.isfinite(layer.lengths)
        if known.any() and drawn[known].sum() and stated[known].sum():
            # Stated lengths are metres, unless the coordinates' own unit fits the drawing better.
            ratio = stated[known].sum() / drawn[known].sum()
            unit = min((1.0, frame.metres or 1.0), key=lambda metres: abs(math.log(ratio * metres)))
            stated = stated * unit
            if not 0.5 < ratio * unit < 3:
                self.warnings.append(
                    f"The edges' stated lengths are {ratio * unit:.3g} times their drawn lengths. Check their unit."
                )
        even = 1 / np.bincount(layer.lines)[layer.lines]
        shares = np.divide(lengths, drawn[layer.lines], out=even, where=drawn[layer.lines] > 0)
        lengths = np.where(known[layer.lines], shares * stated[layer.lines], lengths)

        own = len(layer.ids) * (self._nodes is not None)  # these places are nodes already
        given = np.empty(0) if self.given is None else frame.local(self.given.xy, self.given.crs)
        self.ground, nodes, snaps = join(positions, layer.edges, lengths, np.concatenate([points[own:], given]))
        nodes, snaps = np.concatenate([np.arange(own), nodes]), np.concatenate([np.zeros(own), snaps])
        self._candidates = np.arange(len(layer.ids)) if self.given is None else np.unique(nodes[len(points) :])
        return nodes[: len(points)], snaps[: len(points)], extent([positions])[1]

    def solve(self, problem: Problem, method: str) -> Solution:
        nodes = self._candidates
        if problem.site is not None:
            nodes = nodes[problem.site.covers(self.ground.positions[nodes])]
        self.description["candidates"] = len(nodes)
        return self._search(problem, nodes)

    def backdrop(self) -> dict[str, list[Points] | Points]:
        return {"streets": self._segments}


class Building(_OnGraph):
    name, far = "floor plan", 25.0

    def __init__(self, space: FloorPlan) -> None:
        self._area = read_area(space.source, "floor plan", space.where, space.layer, space.crs)
        self.crs, self.source = self._area.crs if self._area.sure else None, self._area.source
        self.slow_links = space.cross_walls
        self.description = {"kind": "floor_plan", "cross_walls": space.cross_walls}
        super().__init__(space)

    def _join(self, frame: Frame, points: Points) -> tuple[Indices, Floats, float]:
        from ..spaces.indoors import Indoors

        shape = self._area.local(frame)
        self._given = None if self.given is None else np.unique(frame.local(self.given.xy, self.given.crs))
        sizes = {
            "corners": (shapely.get_num_coordinates(shape), MOST_CORNERS),
            "places": (len(np.unique(points)), MOST_INDOORS),
            "candidates": (0 if self._given is None else len(self._given), MOST_INDOORS),
        }
        for what, (size, limit) in sizes.items():
            if size > limit:
                raise InputError(f"A floor plan may have up to {limit:,} {what}, and here are {size:,}. Give fewer.")
        self._unit = " m" * (frame.metres is not None)
        self._points, self._indoors = points, Indoors(shape, points)
        self.ground = self._indoors.graph(np.empty(0, complex))[0]
        return self._indoors.nodes, self._indoors.snaps, extent([self._indoors.corners])[1]

    def check_links(self, rides: list[Ride]) -> None:
        for number, ride in enumerate(() if self.slow_links else rides, 1):
            ends = self.ground.positions[[ride.a, ride.b]]
            if not (self._indoors.covers(ends).all() and self._indoors.straight(ends)[0, 1]):
                self.warnings.append(f"Link {number} leaves the floor plan. It is counted as if it could cross walls.")

    def _candidates(self, problem: Problem) -> tuple[Points, float]:
        from ..spaces.indoors import grid

        indoors = self._indoors
        if self._given is not None:
            return indoors.snap(self._given), 0.0
        area = indoors.shape if problem.site is None else shapely.intersection(indoors.shape, problem.site.shape)
        if not area.area:
            return np.empty(0, complex), 0.0
        area = shapely.multipolygons(polygons_in(area))
        points, spacing = grid(area, _GRID)
        # A link shorter than the grid's spacing needs ends of its own: on each straight of today's worst trip.
        path = self.ground.path(problem.before.start, problem.before.end)
        halves = np.diff(path)[np.diff(path) != 0] / 2
        middles, reach = path[1:][np.diff(path) != 0] - halves, problem.spec.max_length * (0.5 - 1e-9)
        halves *= np.minimum(reach / np.abs(halves), 1)
        extras = np.concatenate(rings(area)), indoors.snap(np.unique(self._points)), middles - halves, middles + halves
        return np.concatenate([points, *(extra[:: 1 + len(extra) // _GRID] for extra in extras)]), spacing

    def _among(self, problem: Problem, points: Points) -> tuple[Solution, Graph, Points]:
        """The best link between those of the points that can serve, the graph that it is on, and those points."""
        points = np.unique(points[self._indoors.covers(points)])
        points = points if problem.site is None else points[problem.site.covers(points)]
        graph, nodes = self._indoors.graph(points)
        allowed = None if self.slow_links else self._indoors.straight(points)
        return self._search(problem.on(graph), nodes, allowed), graph, points

    def solve(self, problem: Problem, method: str) -> Solution:
        points, coarse = self._candidates(problem)
        spacing, offsets, watch = coarse, np.arange(-4, 5)[:, None] + 1j * np.arange(-4, 5), problem.watch
        best, self.ground, points = self._among(problem, points)
        with watch.stoppable():
            for _ in range(_REFINEMENTS):
                if watch.stopped or not (coarse and best.rides):
                    break
                near = self.ground.positions[list(best.rides[0][:2]), None, None] + spacing / 3 * offsets
                refined = self._among(problem, np.concatenate([points, near.ravel()]))
                if not watch.stopped:
                    (best, self.ground, points), spacing = refined, spacing / 3
        self.description["candidates"] = len(points)
        best.promise, covered = "approximate", "those that were given"
        if coarse:
            self.description |= {"grid": coarse, "finest_grid": spacing}
            covered = f"the corners, the places and a grid of {coarse:.3g}{self._unit}"
            covered += f", refined to {spacing:.3g}{self._unit} around the best ends" * (spacing < coarse)
        best.warnings.append(f"The lower bound covers only links between {len(points):,} candidates: {covered}.")
        return best

    def backdrop(self) -> dict[str, list[Points] | Points]:
        return {"building": rings(self._indoors.shape)}
