"""The value of --over: NAME=A,B,C for a list, or NAME=FROM:TO:N for N even values."""

import math
import re

import numpy as np

from travelator.model.errors import InputError
from travelator.model.sweeps import SWEPT_PARAMETERS
from travelator.model.types import Amount
from travelator.model.units import LENGTH, parse_amount


def parse_over(text: str | None) -> tuple[str, list[Amount]]:
    """The parameter's name, and its values. A range of counts needs no N."""
    name, _, values = (text or "").partition("=")
    name = name.strip().replace("-", "_")
    is_count = name == "count"
    colons = values.count(":")
    is_well_formed = colons in (0, 2) or (colons == 1 and is_count)
    if name not in SWEPT_PARAMETERS or not values or not is_well_formed:
        raise InputError(
            "Say what to sweep, as in --over max-length=100:800:8 (8 values from 100 to 800) or "
            "--over speed=2,3,5. The names are budget, count, max-length, speed and delay."
        )

    listed = _even_values(name, values) if colons else values.split(",")
    if not is_count:
        return name, list(listed)
    if not all(re.fullmatch(r"\s*\d{1,9}\s*", value) for value in listed):
        raise InputError(
            f"The counts {values} are not all whole numbers. "
            "Write them as count=1:4 or count=1,2,4."
        )
    return name, [int(value) for value in listed]


def _even_values(name: str, text: str) -> list[str]:
    dimension = SWEPT_PARAMETERS[name].dimension or LENGTH
    start, stop, *given_count = text.split(":")
    first = parse_amount(start, dimension, name.replace("_", " "))
    last = parse_amount(stop, dimension, name.replace("_", " "))
    count = given_count[0] if given_count else f"{abs(last.value - first.value) + 1:.0f}"

    units_agree = first.has_unit == last.has_unit or first.value == 0
    is_finite = math.isfinite(first.value + last.value)
    if not (re.fullmatch(r"\d{1,4}", count) and is_finite and units_agree):
        raise InputError(
            f"Cannot sweep {text}. Give two finite ends, both with units or neither, and 1 to "
            "1,000 values."
        )
    unit = dimension.base_unit if last.has_unit else ""
    return [f"{value:.12g}{unit}" for value in np.linspace(first.value, last.value, int(count))]
