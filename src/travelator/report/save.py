"""Write a report by its extension, all at once or not at all."""

import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.outcome import Outcome, Series
from . import document, tables

PICTURES = (".png", ".svg", ".pdf")
PLAN_FORMATS = (*PICTURES, ".html", ".geojson", ".gpkg", ".csv", ".json")
SWEEP_FORMATS = (*PICTURES, ".csv", ".json")


def check_output(path: Path, formats: Iterable[str], inputs: Iterable[Path]) -> None:
    if path.suffix.lower() not in formats:
        raise InputError(f"Cannot tell a format from the name {path.name}. End it with one of {', '.join(formats)}.")
    if not path.parent.is_dir() or path.is_dir():
        problem = "is a folder" if path.is_dir() else "is in a folder that does not exist"
        raise InputError(f"The output {path} {problem}. Name a file in a folder that exists.")
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path} is an input, and is never overwritten. Choose another name for the output.")


def _atomically(path: Path, write: Callable[[Path], object]) -> None:
    target = path.resolve()
    try:
        with tempfile.TemporaryDirectory(prefix=".travelator-", dir=target.parent) as folder:
            write(draft := Path(folder, path.name))
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
    except (OSError, RuntimeError) as error:  # GDAL reports a full disk as the latter
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot write {path}: {cause}. Any earlier file is untouched; try another folder.") from None


def dumps(value: Any) -> str:
    return json.dumps(value, indent=2, allow_nan=False)


def save_plan(plan: Outcome, name: str | os.PathLike[str]) -> None:
    check_output(path := Path(name).expanduser(), PLAN_FORMATS, plan._inputs)

    def write(draft: Path) -> None:
        match path.suffix.lower():
            case ".json":
                draft.write_text(dumps(document.to_dict(plan)) + "\n", "utf-8")
            case ".csv":
                tables.write_csv(tables.place_columns(plan), draft)
            case ".html":
                from .page import render

                draft.write_text(render(plan), "utf-8")
            case ".geojson" | ".gpkg":
                from .layers import write_layers

                write_layers(plan, draft)
            case _:
                from . import picture

                picture.write(picture.draw(plan, picture.new_axes(plan)), draft)

    _atomically(path, write)


def save_sweep(sweep: Series, name: str | os.PathLike[str]) -> None:
    check_output(path := Path(name).expanduser(), SWEEP_FORMATS, sweep.plans[0]._inputs)

    def write(draft: Path) -> None:
        match path.suffix.lower():
            case ".json":
                draft.write_text(dumps(document.sweep_to_list(sweep)) + "\n", "utf-8")
            case ".csv":
                tables.write_csv(tables.sweep_columns(sweep), draft)
            case _:
                from . import curve, picture

                picture.write(curve.draw_curve(sweep, curve.new_axes()), draft)

    _atomically(path, write)
