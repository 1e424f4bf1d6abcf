"""The part of a setting that depends on its space. This is the open plane; `graphs.py` has the others."""

from typing import Any

import numpy as np

from ..model.demand import Places, Source
from ..model.errors import InputError
from ..model.frame import Frame
from ..model.spaces import Plane
from ..model.types import Floats, Points
from ..solvers.choose import in_the_plane
from ..solvers.problem import Problem, Solution
from ..worst.demand import Journeys
from ..worst.ground import Ground, Norm
from ..worst.routes import Ride
from .travel import Travel


class Terrain:
    ground: Ground
    slow_links = False  # whether a link no faster than walking can help
    crs: Any = None  # for places that have none
    unit: str | None = None
    source = Source()

    def __init__(self, space: Plane) -> None:
        self.ground = Norm(space.p)
        self.description: dict[str, Any] = {"kind": "plane", "p": space.p}
        self.warnings: list[str] = []

    def default_places(self) -> Places:
        raise InputError("There are no places. Give some, or trips, or a network whose nodes are the places.")

    def settle(self, frame: Frame, travel: Travel, groups: list[Points]) -> list[Points]:
        """The engine's points for some groups of positions: the demand's sides, and last the links' ends."""
        if frame.on_line:
            self.ground = Norm()  # all norms agree there
        return groups

    def reachable(self, travel: Travel, sides: list[Points], rides: list[Ride], placing: bool) -> Travel:
        """The trips that can be made, with one more link if `placing`."""
        return travel

    def affords(self, journeys: Journeys) -> bool:
        """Whether the distances from every place fit in memory, as the mean needs."""
        return True

    def check_links(self, rides: list[Ride]) -> None:
        """Warn of links that could not have been placed here."""

    def check_request(self, problem: Problem) -> None:
        """Refuse what cannot be asked here."""

    def solve(self, problem: Problem, method: str) -> Solution:
        """The rides are on `ground` as it is afterwards."""
        return in_the_plane(problem, method)

    def backdrop(self) -> dict[str, list[Points] | Points]:
        return {}


def extent(groups: list[Points]) -> tuple[complex, float]:
    """Roughly, the middle of some points and how far they reach from it."""
    sample: Floats = np.concatenate([points[:: 1 + len(points) // 10_000] for points in groups])
    middle = complex(sample.mean())
    return middle, float(np.abs(sample - middle).max())
