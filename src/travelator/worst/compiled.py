"""Compiling kernels and running them on several cores. Importing this module imports Numba.

Numba's cache misses edits to a callee in another file, so a kernel and its helpers share a file.
"""

import logging
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from ..model.types import Points

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")
R = TypeVar("R")


def kernel(*, inline: bool = False, reorder_sums: bool = False) -> Callable[[F], F]:
    """Compile a function that never sees NaN. That promise lets `min` and `max` use vector instructions."""
    flags = {"nnan", "nsz", "reassoc"} if reorder_sums else {"nnan", "nsz"}
    options: dict[str, Any] = {"nogil": True, "fastmath": flags, "error_model": "numpy", "forceinline": inline}

    def compile_(function: F) -> F:
        try:
            return cast(F, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # no folder to cache in
            return cast(F, numba.njit(**options)(function))

    return compile_


class _Announcer(event.Listener):
    """Logs a real compile, as against a load from the cache."""

    def on_start(self, event: Any) -> None:
        if event.data["dispatcher"].py_func.__module__.startswith("travelator."):
            logging.getLogger("travelator").info("Compiling the fast search. This happens once, in seconds.")

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def frozen(points: Points, dtype: type = np.complex128) -> Points:
    """A read-only view. Numba compiles anew for each kind of array, so kernels get only this kind."""
    view: Points = np.ascontiguousarray(points, dtype=dtype).view()
    view.flags.writeable = False
    return view


def cores() -> int:
    """How many threads to use: NUMBA_NUM_THREADS, or else the cores at hand, up to eight."""
    return int(os.environ.get("NUMBA_NUM_THREADS") or min(vars(numba.config)["NUMBA_NUM_THREADS"], 8))


def spans(size: int, step: int = 1) -> list[slice]:
    """One run of rows for each core, cut at multiples of `step`."""
    blocks = -(-size // step)
    parts = min(cores(), blocks) if size >= 1 << 18 else 1
    return [slice(a * step, b * step) for a, b in pairwise(blocks * k // parts for k in range(parts + 1))]


def in_threads(function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """`map` on plain threads that end with the call, which is safe under fork and concurrent callers."""
    if len(items) == 1 or cores() == 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(cores()) as pool:
        return list(pool.map(function, items))
