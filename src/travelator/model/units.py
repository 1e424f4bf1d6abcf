"""Lengths, times and speeds as people type them."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from .errors import InputError
from .types import Amount

WALK_SPEED = 1.34  # m/s

Kind = Literal["length", "time", "speed"]


def _spellings(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


_METRES = _spellings(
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
_SECONDS = _spellings({"s sec secs second seconds": 1.0, "min mins minute minutes": 60.0, "h hr hour hours": 3600.0})
_SIZES: dict[Kind, dict[str, float]] = {
    "length": _METRES,
    "time": _SECONDS,
    "speed": {f"{a}/{b}": m / s for a, m in _METRES.items() for b, s in _SECONDS.items()}
    | _spellings({"kph kmh": 1 / 3.6, "mph": 0.44704, "fpm": 0.00508, "kn knots": 1852 / 3600}),
}
_EXAMPLES = {"length": "200, 200m or 650ft", "time": "60, 60s or 1min", "speed": "2, 18km/h or 0.7m/s"}
_AMOUNT = re.compile(r"([-+]?(?:inf(?:inity)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))(.*)")


def is_unit(name: str, kind: Kind) -> bool:
    return name in _SIZES[kind]


def parse(amount: Amount, kind: Kind, name: str) -> tuple[float, bool]:
    """The amount's value and whether it had a unit. With a unit, the value is in metres and seconds."""
    text = str(amount).lower().replace(" ", "")
    if kind == "time" and (parts := re.fullmatch(r"(?:(\d+)h)?(?:(\d+)min)?(?:(\d+)s)?", text)) and text:
        return float(sum(int(part or 0) * size for part, size in zip(parts.groups(), (3600, 60, 1), strict=True))), True
    match = _AMOUNT.fullmatch(text)
    if match is None or (match[2] and match[2] not in _SIZES[kind]):
        raise InputError(f"The {name} {amount!r} is not a {kind}. Write it as {_EXAMPLES[kind]}.")
    value = float(match[1]) * _SIZES[kind].get(match[2], 1.0)
    if value < 0 and kind != "speed":
        raise InputError(f"The {name} is negative ({amount}). Give zero or more.")
    return value, bool(match[2])


def metres_in(unit: str) -> float:
    """The size of a unit of length."""
    if str(unit).lower() not in _METRES:
        raise InputError(f"Unknown unit {unit!r}. Use m, km, cm, mm, ft, us-ft, in, yd or mi.")
    return _METRES[unit.lower()]


@dataclass(frozen=True)
class Units:
    """The units of one problem: metres and seconds, or plain numbers."""

    metres: float | None  # in one unit of the coordinates, if that is known
    walk_speed: float

    @classmethod
    def of(cls, metres: float | None, walk_speed: Amount | None) -> "Units":
        usual = cls(metres, 1.0 if metres is None else WALK_SPEED)
        if walk_speed is None:
            return usual
        speed = usual._read(walk_speed, "speed", "walking speed")[0]
        if not 0 < speed < math.inf:
            raise InputError(f"The walking speed is {walk_speed}. Give a finite speed above zero.")
        return cls(metres, speed)

    def _read(self, amount: Amount, kind: Kind, name: str) -> tuple[float, bool]:
        value, has_unit = parse(amount, kind, name)
        if has_unit and self.metres is None:
            raise InputError(
                f"The {name} {amount!r} has a unit, but the coordinates have none. "
                "Say what they are with --unit or --crs (unit= or crs= in Python), or give a bare number."
            )
        return value, has_unit

    def length(self, amount: Amount, name: str) -> float:
        value, has_unit = self._read(amount, "length", name)
        if not has_unit and self.metres not in (None, 1.0) and 0 < value < math.inf:
            raise InputError(
                f"The {name} {amount} is ambiguous, because the coordinates are not in metres. "
                f"Add a unit, as in {amount}m or {amount}ft."
            )
        return value

    def time(self, amount: Amount, name: str) -> float:
        return self._read(amount, "time", name)[0]

    def speed(self, amount: Amount) -> float:
        """A link's speed as a multiple of walking speed."""
        value, has_unit = self._read(amount, "speed", "speed")
        return value / self.walk_speed if has_unit else value
