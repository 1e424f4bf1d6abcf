"""What is built: kinds of device, and links, which are devices with a place."""

import math
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar, TypeAlias

import numpy as np

from .crs import parse_crs
from .demand import numbers
from .errors import InputError
from .frame import Frame
from .types import Amount, Floats
from .units import parse

Position: TypeAlias = tuple[float, float] | float

SLOW_LINK = (
    "A link's speed is speed over the ground, as a multiple of walking speed, and must be above 1. "
    "A belt at 0.6 m/s under a walker at 1.34 m/s has a speed of 1.94m/s, or 1.45."
)


class Device:
    """What walkways, escalators and elevators have in common."""

    name: ClassVar[str]
    speed: Amount
    delay: Amount
    angle: float | None = None
    max_length: Amount | None = None
    one_way: bool
    mandatory: bool

    def __post_init__(self) -> None:
        if parse(self.speed, "speed", "speed")[0] <= 0:
            raise InputError(f"The speed is {self.speed}. {SLOW_LINK}")
        if math.isinf(parse(self.delay, "time", "delay")[0]):
            raise InputError("The delay is infinite. Give the time that people wait to board.")
        if self.max_length is not None:
            parse(self.max_length, "length", "maximum length")
        angle: object = self.angle
        if angle is not None and not (isinstance(angle, int | float | np.number) and np.isfinite(angle)):
            raise InputError(f"The angle is {angle!r}. Give degrees anticlockwise from the x axis or from east.")

    def at(self, a: Any, b: Any = None, crs: Any = None) -> "Link":
        """This device between the ends `a` and `b`. With no `crs` they are in the places' coordinates."""
        if b is None and self.name != "elevator":
            raise InputError(f"A link needs two ends, unless it is an elevator: {self.name}.at(a, b).")
        start, end = _position(a), _position(a if b is None else b)
        if type(start) is not type(end):
            raise InputError(f"The ends {start} and {end} differ in kind. Give two pairs or two numbers.")
        if self.name == "elevator" and start != end:
            raise InputError("An elevator has both ends at one point: Elevator().at(a).")
        ends = np.array([start, end])
        frame = Frame([ends], parse_crs(crs))
        return Link(self, start, end, float(np.abs(np.diff(frame.local(ends)))[0]), frame.crs_name)


def positions(xy: Floats) -> list[Position]:
    rows: list[Any] = xy.tolist()
    return rows if xy.ndim == 1 else [(x, y) for x, y in rows]


def _position(end: Any) -> Position:
    xy = numbers(end.coords[0][:2] if getattr(end, "geom_type", "") == "Point" else end, "ends of a link")
    if xy.shape not in ((), (2,)) or not np.isfinite(xy).all():
        raise InputError(f"A link cannot end at {end!r}. Give a finite (x, y), or one number on a line.")
    return (float(xy[0]), float(xy[1])) if xy.ndim else float(xy)


@dataclass(frozen=True)
class Walkway(Device):
    """Any express link, boarded and left only at its ends.

    A bare `speed` is a multiple of walking speed; "18 km/h" is speed over the ground. `delay` is the wait to
    board. `angle` fixes the link's line, in degrees anticlockwise from x or east. A `one_way` link runs from
    `a` to `b`. With `mandatory` links, every trip rides exactly one of them.
    """

    name: ClassVar[str] = "walkway"
    speed: Amount
    _: KW_ONLY
    delay: Amount = 0
    angle: float | None = None
    max_length: Amount | None = None
    one_way: bool = False
    mandatory: bool = False


@dataclass(frozen=True)
class Escalator(Device):
    """A one-way, mandatory link from the origins' floor to the destinations'."""

    name: ClassVar[str] = "escalator"
    speed: Amount
    _: KW_ONLY
    delay: Amount = 0
    angle: float | None = None
    max_length: Amount | None = None
    one_way: bool = field(default=True, init=False, repr=False)
    mandatory: bool = field(default=True, init=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Elevator(Device):
    """A mandatory link between floors, with both ends at one point. `delay` is the wait and the ride."""

    name: ClassVar[str] = "elevator"
    delay: Amount = 0
    speed: Amount = field(default=math.inf, init=False, repr=False)
    one_way: bool = field(default=False, init=False, repr=False)
    mandatory: bool = field(default=True, init=False, repr=False)


def make_device(name: str, speed: Amount | None, **options: Any) -> Device:
    """The device of that name. Options that are None or False are left out."""
    given = {key: value for key, value in options.items() if value is not None and value is not False}
    if name not in ("walkway", "escalator", "elevator"):
        raise InputError(f"Unknown device {name!r}. Use walkway, escalator or elevator.")
    if name != "walkway":
        given.pop("mandatory", None)
    if name == "elevator":
        if extra := [key for key in given if key != "delay"] + ["speed"] * (speed is not None):
            flag = extra[0].replace("_", "-")
            raise InputError(f"An elevator has no {flag}. Drop --{flag}; --delay sets the time of a ride.")
        return Elevator(**given)
    if speed is None:
        raise InputError(f"The {name} needs a speed: --speed 2 is twice walking speed, or --speed 18km/h.")
    if name == "escalator":
        given.pop("one_way", None)
        return Escalator(speed, **given)
    return Walkway(speed, **given)


@dataclass(frozen=True)
class Link:
    """A device with a place. Make one with `device.at(a, b)`.

    In a plan, `length` is measured in the plane's norm and the plan's unit, `speed` is a multiple of walking
    speed, and `delay` is in the plan's unit of time.
    """

    device: Device
    a: Position
    b: Position
    length: float
    crs: str | None = None

    @property
    def speed(self) -> Amount:
        return self.device.speed

    @property
    def delay(self) -> Amount:
        return self.device.delay

    @property
    def one_way(self) -> bool:
        return self.device.one_way

    @property
    def mandatory(self) -> bool:
        return self.device.mandatory
