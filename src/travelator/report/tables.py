"""Tables of places and of sweeps, and CSV that a spreadsheet cannot mistake for formulas."""

import csv
import logging
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..model.outcome import Outcome, Series
from .words import harmless, misses_target


def place_columns(plan: Outcome) -> dict[str, Any]:
    """A row for each place. Times that cannot be had are NaN."""
    (places, groups, note), times = plan._scene.sheet, plan._scene.place_times
    columns: dict[str, Any] = {"id": np.arange(len(places)) if places.ids is None else places.ids}
    if places.names is not None and any(places.names):
        columns["name"] = places.names
    axes = ("longitude", "latitude") if plan._scene.frame.in_degrees else ("x", "y")
    columns |= dict(zip(axes, np.atleast_2d(places.xy.T), strict=False))
    if groups is not None:
        columns["group"] = groups
    if times is None:
        logging.getLogger("travelator").warning(
            f"There are too many places to give each one's worst trip. {note}".strip()
        )
        return columns
    before, after = np.where(np.isfinite(times), times, np.nan).T
    return columns | {"worst_before": before, "worst_after": after, "gain": before - after}


def sweep_columns(sweep: Series) -> dict[str, Any]:
    rows = [
        {sweep.over: value, "time": plan.time, "time_before": plan.time_before, "lower_bound": plan.lower_bound}
        | {"status": plan.status, "links": len(plan.links), "length": sum(link.length for link in plan.links)}
        | asdict(plan.statistics)
        | ({} if plan._request["target"] is None else {"meets_target": not misses_target(plan)})
        | ({"lower_bound": None} if misses_target(plan) else {})
        for value, plan in zip(sweep.values, sweep.plans, strict=True)
    ]
    return {key: [row[key] for row in rows] for key in rows[0]}


def _cell(value: Any) -> Any:
    if not isinstance(value, str):
        return None if value != value else value
    formula = value.lstrip().startswith(("=", "+", "-", "@")) and not re.fullmatch(r"-\d+(\.\d+)?", value)
    return "'" * formula + harmless(value)


def write_csv(columns: dict[str, Any], path: Path) -> None:
    cells = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns.values()]
    accented = any(isinstance(cell, str) and not cell.isascii() for column in cells for cell in column)
    with path.open("w", newline="", encoding="utf-8-sig" if accented else "utf-8") as file:  # Excel needs the mark
        csv.writer(file).writerows([list(columns), *zip(*(map(_cell, column) for column in cells), strict=True)])
