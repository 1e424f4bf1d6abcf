"""Devices and links in local terms."""

import math
from typing import NamedTuple

from travelator.model.types import Point
from travelator.travel.metric import Metric


class LocalDevice(NamedTuple):
    """A ride takes `delay + pace * length`."""

    pace: float  # 1 / speed
    delay: float = 0.0
    one_way: bool = False
    mandatory: bool = False
    is_elevator: bool = False  # then both ends are one point
    heading: complex | None = None  # a unit vector along a new link's line, if that is fixed
    max_length: float = math.inf  # of a new link
    min_length: float = 0.0
    cost_per_link: float = 0.0
    cost_per_length: float = 1.0

    @property
    def two_way(self) -> bool:
        """Whether there are two different ways to ride."""
        return not (self.one_way or self.is_elevator)

    def on_foot(self) -> "LocalDevice":
        """The device as it counts toward the distance on foot: a ride is free."""
        return self._replace(pace=0.0, delay=0.0)


class LocalLink(NamedTuple):
    """A device between two local points. A one-way link runs from `a` to `b`."""

    a: Point
    b: Point
    device: LocalDevice

    def ride(self, metric: Metric) -> float:
        """The time that it takes, with the wait to board."""
        return self.device.delay + self.device.pace * metric.link_length(self.a, self.b)

    def cost(self, metric: Metric) -> float:
        """What it costs to build."""
        length = metric.link_length(self.a, self.b)
        return self.device.cost_per_link + self.device.cost_per_length * length

    def on_foot(self) -> "LocalLink":
        """The same link with its device `on_foot`."""
        return self._replace(device=self.device.on_foot())
