"""The errors that users see, and helpers that word them."""

import importlib
from collections.abc import Iterable
from itertools import islice
from typing import Any


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the fix."""


def some(names: Iterable[object], total: int, shown: int = 5) -> str:
    """The first few names, and how many more there are."""
    listed = ", ".join(str(name)[:60] for name in islice(names, shown))
    return listed if total <= shown else f"{listed} and {total - shown:,} more"


def counted(number: int, noun: str) -> str:
    """A count with its noun: '1 place', '1,200 places'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def roughly(value: float) -> str:
    """Three digits, with no exponent for everyday sizes."""
    return f"{float(f'{value:.3g}'):,.12g}"


def require(module: str, extra: str, purpose: str) -> Any:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise InputError(
            f"{purpose} needs {package}. In Travelator's folder, run: pip install '.[{extra}]' "
            f"(the extra is travelator[{extra}])."
        ) from None
