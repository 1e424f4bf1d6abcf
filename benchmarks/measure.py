"""Timing, peak memory and the rows of the table."""

import multiprocessing
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    ours: str
    other: str
    result: str
    target: str
    met: bool | None
    quality: str


def timed(function, repeats=5):
    """The median time of some runs, and the last result. Several runs get a warm-up first."""
    times = []
    for _ in range(repeats + (repeats > 1)):
        started = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - started)
    return statistics.median(times[-repeats:]), result


def seconds(value):
    return (
        f"{value:,.0f} s"
        if value >= 100
        else f"{value:.3g} s"
        if value >= 1
        else f"{1000 * value:.3g} ms"
    )


def times(ratio):
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"


def faster(work, ours, name, theirs, target, quality):
    goal, met = (f"{target:,} times", theirs / ours >= target) if target else ("", None)
    return Row(
        work,
        seconds(ours),
        f"{name}: {seconds(theirs)}",
        f"{times(theirs / ours)} times as fast",
        goal,
        met,
        quality,
    )


def within(work, ours, name, theirs, target, quality):
    result = f"{times(ours / theirs)} times as long"
    return Row(
        work,
        seconds(ours),
        f"{name}: {seconds(theirs)}",
        result,
        f"at most {target}",
        ours <= target * theirs,
        quality,
    )


def memory(field):
    """This process's VmRSS (now) or VmHWM (at its peak), in bytes. Linux only."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * int(next(line for line in lines if line.startswith(field)).split()[1])


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
