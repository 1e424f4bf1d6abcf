"""What the engine needs to know of a space, and the open plane as the plainest one."""

import math
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..model.types import Point, Points


class Ground(Protocol):
    """Distances broadcast as NumPy does, and are the same both ways."""

    def walk(self, start: Any, end: Any) -> Any:
        """The length of the shortest walk."""

    def span(self, start: Any, end: Any) -> Any:
        """The length of a straight link."""

    def path(self, start: Point, end: Point) -> Points:
        """The shortest walk, as positions in the plane."""

    def position(self, points: Any) -> Any:
        """Where points lie in the plane."""


@dataclass(frozen=True)
class Norm:
    """The plane under the p-norm."""

    p: float = 2.0

    def size(self, step: Any) -> Any:
        if self.p == 2:
            return abs(step)
        x, y = abs(step.real), abs(step.imag)
        if self.p == 1:
            return x + y
        long = np.maximum(x, y)
        if self.p == math.inf:
            return long
        return long * (1 + (np.minimum(x, y) / np.maximum(long, 1e-300)) ** self.p) ** (1 / self.p)

    def slope(self, step: Points, size: Any) -> Points:
        """A subgradient g at a step of that size: the size of any u is at least Re(conj(g) u)."""
        size = np.maximum(size, 1e-300)
        if self.p == 2:
            slope: Points = step * (1 / size)
        elif self.p == math.inf:
            slope = np.where(abs(step.real) >= abs(step.imag), np.sign(step.real), 1j * np.sign(step.imag))
        else:
            x, y = (np.sign(part) * (abs(part) / size) ** (self.p - 1) for part in (step.real, step.imag))
            # Rounding is raised to the power p, so pull the slope back inside the dual norm's ball.
            dual = Norm(math.inf if self.p == 1 else self.p / (self.p - 1))
            slope = (x + 1j * y) / np.maximum(dual.size(x + 1j * y), 1)
        return slope

    def walk(self, start: Any, end: Any) -> Any:
        return abs(end - start) if self.p == 2 else self.size(end - start)

    span = walk

    def path(self, start: Point, end: Point) -> Points:
        if self.p == 1 and start.real != end.real and start.imag != end.imag:
            return np.array([start, complex(end.real, start.imag), end])
        return np.array([start, end])

    def position(self, points: Any) -> Any:
        return points
