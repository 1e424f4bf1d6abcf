"""A layout's ends as the variables of a cone program, within each link's own limits."""

import math
from typing import TypeAlias

import numpy as np

from travelator.model.types import Points
from travelator.solvers.convex.program import Program, Terms
from travelator.solvers.layout.ground import Ground

MARGIN = 2e-9  # a share of the layout's size, which is kept inside every limit
_ACCURACY = 1e-10

Sum: TypeAlias = dict[int, float]  # of variables, each by its coefficient


class MovingEnds:
    """Each end moves up to `radius` along each axis. Link k has the ends 2k and 2k + 1.

    The program's variables are in units of `size`. The arguments of the methods are not.

    Attributes:
        ends: where they stand now.
        lengths: the variable for each link's length.
    """

    def __init__(self, ground: Ground, positions: Points, radius: float, size: float) -> None:
        self._ground = ground
        self._size = size
        self._program = Program(ground.norm.p)
        self._norms: dict[tuple[int, int | None, complex], int] = {}
        self._values: dict[int, float] = {}  # of the variables, before the move
        self.ends = positions.ravel()
        self._moves = [self._add_move(radius) for _ in self.ends]
        self.lengths = [self._add_length(link) for link in range(len(positions))]

    def add_variable(self, value: float) -> int:
        """A free one, with its value before the move."""
        variable = self._program.add_variable()
        self._values[variable] = value
        return variable

    def distance(self, end: int, position: complex, other: int | None = None) -> int:
        """The straight distance from an end to a position, which moves if it is the `other` end."""
        key = (end, other, position)
        if key not in self._norms:
            terms = list(self._moves[end])
            if other is not None:
                terms += [(variable, -axis) for variable, axis in self._moves[other]]
            step = complex(self.ends[end] - position)
            self._norms[key] = self._program.add_norm(step / self._size, terms)
            self._values[self._norms[key]] = self._ground.norm.walk(0j, step)
        return self._norms[key]

    def limit(self, total: Sum, most: float) -> None:
        """The sum keeps to a limit, with the margin to spare."""
        self._require_at_most(total, most - MARGIN * self._size)

    def limit_rise(self, total: Sum, rise: float) -> None:
        """The same for how much it rises."""
        now = sum(weight * self._values[variable] for variable, weight in total.items())
        self.limit(total, now + rise)

    def require_along(self, spare: float, directions: dict[int, complex]) -> None:
        """`spare`, plus some ends' moves along their directions, is not negative."""
        terms = [
            (variable, axis * direction.conjugate())
            for end, direction in directions.items()
            for variable, axis in self._moves[end]
        ]
        self._program.require_not_negative(spare / self._size, terms)

    def minimise(self, objective: Sum) -> Points | None:
        """The new ends, by the axes (link, end). None if the solver finds none."""
        values, bound = self._program.minimise(objective, _ACCURACY)
        if bound is None or bound == math.inf:
            return None
        moves = np.array([sum(values[v] * axis for v, axis in move) for move in self._moves])
        positions = (self.ends + self._size * moves).reshape(-1, 2)
        heading = self._ground.problem.device.heading
        if heading is not None:
            steps = positions[:, 1] - positions[:, 0]
            positions[:, 1] = positions[:, 0] + heading * (steps / heading).real
        return np.asarray(positions)

    def _add_move(self, radius: float) -> Terms:
        axes = [1 + 0j] if self._ground.problem.on_line else [1 + 0j, 1j]
        move = [(self.add_variable(0.0), axis) for axis in axes]
        for variable, _ in move:
            self._require_at_most({variable: 1.0}, radius)
            self._require_at_most({variable: -1.0}, radius)
        return move

    def _add_length(self, link: int) -> int:
        device = self._ground.problem.device
        a, b = 2 * link, 2 * link + 1
        length = self.distance(b, self.ends[a], other=a)
        if device.max_length < math.inf:
            self.limit({length: 1.0}, device.max_length)

        # The link is at least as long as it reaches along its present direction.
        now = self._values[length]
        (along,) = self._ground.norm.slopes(np.diff(self.ends[[a, b]]), np.array([now]))
        margin = MARGIN * self._size
        least = min(device.min_length + margin, device.max_length - margin)
        self.require_along(now - least, {b: along, a: -along})
        if device.heading is not None:
            for across in (1j * device.heading, -1j * device.heading):
                self.require_along(0.0, {b: across, a: -across})
        return length

    def _require_at_most(self, total: Sum, most: float) -> None:
        terms = [(variable, -weight) for variable, weight in total.items()]
        self._program.require_not_negative(most / self._size, terms)
