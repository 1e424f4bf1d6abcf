"""Rows in runs, and work on the runs side by side."""

import math
import os
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_CORES = 8
_FEWEST_ROWS_TO_SHARE = 1 << 18  # below this, starting threads costs more than they save


def runs_of(size: int, length: int) -> list[slice]:
    """`size` rows in runs of `length`. The last may be shorter."""
    return [slice(first, min(first + length, size)) for first in range(0, size, length)]


def thread_count() -> int:
    """NUMBA_NUM_THREADS, or else the number of cores at hand, up to a limit."""
    asked = os.environ.get("NUMBA_NUM_THREADS")
    if asked:
        return int(asked)
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), _MOST_CORES)
    return min(os.cpu_count() or 1, _MOST_CORES)


def share_rows(size: int, block: int = 1) -> list[slice]:
    """One run of rows for each thread, cut at multiples of `block`."""
    if size < _FEWEST_ROWS_TO_SHARE:
        return [slice(0, size)]
    blocks = math.ceil(size / block)
    threads = min(thread_count(), blocks)
    cuts = [blocks * thread // threads * block for thread in range(threads + 1)]
    return [slice(start, stop) for start, stop in pairwise(cuts)]


def in_threads(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """`map` on plain threads that end with the call, which is safe under fork and other threads."""
    if len(items) == 1 or thread_count() == 1:
        return [function(item) for item in items]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(function, items))


def in_runs(function: Callable[[slice], Result], size: int, length: int) -> list[Result]:
    """The same for each run of `length` rows, out of `size`."""
    return in_threads(function, runs_of(size, length))
