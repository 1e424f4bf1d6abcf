"""Lengths, times and speeds as people type them."""

import math
import re
from typing import Literal, NamedTuple, TypeAlias

from travelator.model.errors import InputError
from travelator.model.types import Amount

WALK_SPEED = 1.34  # m/s

Quantity: TypeAlias = Literal["time", "length", "share"]  # what an objective's value is


def _by_spelling(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


_METRES = _by_spelling(
    {
        "m metre metres meter meters": 1.0,
        "km kilometre kilometres kilometer kilometers": 1000.0,
        "cm": 0.01,
        "mm": 0.001,
        "ft foot feet": 0.3048,
        "us-ft ftus": 1200 / 3937,
        "in inch inches": 0.0254,
        "yd yard yards": 0.9144,
        "mi mile miles": 1609.344,
    }
)
_SECONDS = _by_spelling(
    {
        "s sec secs second seconds": 1.0,
        "min mins minute minutes": 60.0,
        "h hr hour hours": 3600.0,
    }
)
_LENGTHS_OVER_TIMES = {
    f"{length}/{time}": metres / seconds
    for length, metres in _METRES.items()
    for time, seconds in _SECONDS.items()
}
_NAMED_SPEEDS = _by_spelling(
    {"kph kmh": 1 / 3.6, "mph": 0.44704, "fpm": 0.00508, "kn knots": 1852 / 3600}
)
_HUGE = 1e300  # an integer beyond this may be no float
_SHARES = {"": 1, "%": 100}

_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:inf(?:inity)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))(.*)")
_HOURS_MINUTES_SECONDS = re.compile(r"(?:(\d+)h)?(?:(\d+)min)?(?:(\d+)s)?")


class Dimension(NamedTuple):
    """What an amount measures."""

    name: str
    base_unit: str
    units: dict[str, float]  # the size of each, in the base unit
    examples: str


LENGTH = Dimension("length", "m", _METRES, "200, 200m or 650ft")
TIME = Dimension("time", "s", _SECONDS, "60, 60s or 1min")
SPEED = Dimension("speed", "m/s", _LENGTHS_OVER_TIMES | _NAMED_SPEEDS, "2, 18km/h or 0.7m/s")


class Parsed(NamedTuple):
    """An amount once it is read. If it has a unit, its value is in metres and seconds."""

    value: float
    has_unit: bool


def parse_amount(amount: Amount, dimension: Dimension, name: str) -> Parsed:
    """Read a number with or without a unit. `name` says what it is, for errors."""
    if isinstance(amount, int | float) and not isinstance(amount, bool) and 0 <= amount < _HUGE:
        return Parsed(float(amount), has_unit=False)
    text = str(amount).lower().replace(" ", "")
    if dimension is TIME and text:
        clock = _HOURS_MINUTES_SECONDS.fullmatch(text)
        if clock:
            hours, minutes, seconds = map(int, clock.groups(default="0"))
            return Parsed(float(3600 * hours + 60 * minutes + seconds), has_unit=True)

    match = _NUMBER_AND_UNIT.fullmatch(text)
    if match is None or (match[2] and match[2] not in dimension.units):
        raise InputError(
            f"The {name} {amount!r} is not a {dimension.name}. Write it as {dimension.examples}."
        )
    number, unit = match.groups()
    value = float(number) * dimension.units.get(unit, 1.0)
    if value < 0 and dimension is not SPEED:  # a speed's own check explains more
        raise InputError(f"The {name} is negative ({amount}). Give zero or more.")
    return Parsed(value, has_unit=bool(unit))


def parse_share(amount: Amount, name: str) -> float:
    """Read a share from 0 to 1, or a percentage."""
    match = _NUMBER_AND_UNIT.fullmatch(str(amount).lower().replace(" ", ""))
    share = math.nan
    if match is not None and match[2] in _SHARES:
        share = float(match[1]) / _SHARES[match[2]]
    if not 0 <= share <= 1:
        raise InputError(f"The {name} {amount!r} is not a share of the trips. Write 0.05 or 5%.")
    return share


def parse_cost(amount: Amount, name: str) -> float:
    """Read an amount of money, which is a plain number."""
    match = _NUMBER_AND_UNIT.fullmatch(str(amount).lower().replace(" ", ""))
    if match is None or match[2]:
        raise InputError(
            f"The {name} {amount!r} is not a cost. Give a plain number in your currency, such as "
            "2500000, with no unit."
        )
    if float(match[1]) < 0:
        raise InputError(f"The {name} is negative ({amount}). Give zero or more.")
    return float(match[1])


def metres_in(unit: str) -> float:
    """The size of a unit of length."""
    if str(unit).lower() not in _METRES:
        raise InputError(f"Unknown unit {unit!r}. Use m, km, cm, mm, ft, us-ft, in, yd or mi.")
    return _METRES[unit.lower()]


class Units(NamedTuple):
    """The units of one problem: metres and seconds, or plain numbers."""

    metres: float | None  # in one unit of the coordinates, if that is known
    walk_speed: float

    def length(self, amount: Amount, name: str) -> float:
        """A length in metres, or in the unit of plain coordinates."""
        value, has_unit = self.parse(amount, LENGTH, name)
        if not has_unit and self.metres not in (None, 1.0) and 0 < value < math.inf:
            raise InputError(
                f"The {name} {amount} is ambiguous, because the coordinates are not in metres. "
                f"Add a unit, as in {amount}m or {amount}ft."
            )
        return value

    def time(self, amount: Amount, name: str) -> float:
        """A time in seconds, or as a plain number."""
        return self.parse(amount, TIME, name).value

    def speed(self, amount: Amount) -> float:
        """A link's speed as a multiple of walking speed."""
        value, has_unit = self.parse(amount, SPEED, "speed")
        if has_unit:
            return value / self.walk_speed
        return value

    def belt(self, amount: Amount) -> float:
        """The speed over the ground of someone who walks on a belt, as a multiple likewise."""
        value, has_unit = self.parse(amount, SPEED, "belt's speed")
        if has_unit:
            return 1 + value / self.walk_speed
        if self.metres is not None:
            raise InputError(f"The belt's speed {amount} is ambiguous. Add a unit: {amount}m/s.")
        return 1 + value

    def read(self, amount: Amount, quantity: Quantity, name: str) -> float:
        """A value of an objective, in the plan's unit."""
        readers = {"time": self.time, "length": self.length, "share": parse_share}
        return readers[quantity](amount, name)

    def scale_of(self, quantity: Quantity) -> float:
        """The local value for one of the plan's unit. A local time is a distance walked."""
        return self.walk_speed if quantity == "time" else 1.0

    def name_of(self, quantity: Quantity) -> str | None:
        """The plan's unit, or None for plain numbers."""
        if quantity == "share":
            return "share"
        if self.metres is None:
            return None
        return "s" if quantity == "time" else "m"

    def parse(self, amount: Amount, dimension: Dimension, name: str) -> Parsed:
        """Read an amount, which may have a unit only if the coordinates have one."""
        parsed = parse_amount(amount, dimension, name)
        if parsed.has_unit and self.metres is None:
            raise InputError(
                f"The {name} {amount!r} has a unit, but the coordinates have none. Say what they "
                "are with --unit or --crs (unit= or crs= in Python), or give a bare number."
            )
        return parsed


def choose_units(metres: float | None, walk_speed: Amount | None) -> Units:
    """The units for coordinates of that size, with the user's walking speed or the usual one."""
    usual = Units(metres, 1.0 if metres is None else WALK_SPEED)
    if walk_speed is None:
        return usual
    speed = usual.parse(walk_speed, SPEED, "walking speed").value
    if not 0 < speed < math.inf:
        raise InputError(f"The walking speed is {walk_speed}. Give a finite speed above zero.")
    return Units(metres, speed)
