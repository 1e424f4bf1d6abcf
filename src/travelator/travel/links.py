"""Devices and links in local terms."""

import math
from typing import NamedTuple

from travelator.model.types import Point


class LocalDevice(NamedTuple):
    """A ride takes `delay + pace * length`."""

    pace: float  # 1 / speed
    delay: float = 0.0
    one_way: bool = False
    mandatory: bool = False
    is_elevator: bool = False  # then both ends are one point
    heading: complex | None = None  # a unit vector along a new link's line, if that is fixed
    max_length: float = math.inf  # of a new link

    @property
    def two_way(self) -> bool:
        """Whether there are two different ways to ride."""
        return not (self.one_way or self.is_elevator)


class LocalLink(NamedTuple):
    """A device between two local points. A one-way link runs from `a` to `b`."""

    a: Point
    b: Point
    device: LocalDevice
