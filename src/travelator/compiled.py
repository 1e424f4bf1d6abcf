"""Compiling kernels. Importing this module imports Numba.

Numba's cache misses edits to a callee in another file, so a kernel and its helpers share a file.

A hot helper that takes arrays should not `break` out of a loop, or call a kernel that is not
inlined. Numba would then count references to those arrays at each call, and that is slow.
"""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from travelator.model.types import Points

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(*, inline: bool = False, reorder_sums: bool = False) -> Callable[[Function], Function]:
    """Compile a function that never sees NaN, which lets `min` and `max` be vectorised."""
    fast_math = {"nnan", "nsz"}
    if reorder_sums:
        fast_math.add("reassoc")
    options: dict[str, Any] = {
        "nogil": True,
        "fastmath": fast_math,
        "error_model": "numpy",
        "forceinline": inline,
    }

    def compile_kernel(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # there is no folder to cache in
            return cast(Function, numba.njit(**options)(function))

    return compile_kernel


class _CompileAnnouncer(event.Listener):
    """Logs a real compile, as against a load from the cache. It hears the user's own too."""

    def on_start(self, event: Any) -> None:
        module = getattr(event.data["dispatcher"].py_func, "__module__", None)
        if str(module).startswith("travelator."):
            message = "Compiling the fast search. This happens once, in seconds."
            logging.getLogger("travelator").info(message)

    def on_end(self, event: object) -> None:
        pass


event.register("numba:compile", _CompileAnnouncer())


def read_only(points: Points, dtype: type = np.complex128) -> Points:
    """A read-only view. Numba compiles anew for each kind of array, so kernels get only this."""
    view: Points = np.ascontiguousarray(points, dtype=dtype).view()
    view.flags.writeable = False
    return view
