"""The three commands, and their exit codes: 0 with a result, 1 if the request cannot be met, 2 on bad input."""

import io
import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import typer

import travelator as tv

from ..model.errors import require
from ..report import document, save
from . import flags as groups
from . import request
from .console import Console, say
from .flags import Flags, taking

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMON = groups.DEMAND, groups.READING, groups.DEVICE, groups.QUESTION, groups.SPACE, groups.OUTPUT


def _print_version(asked: bool) -> None:
    if asked:
        print(f"travelator {tv.__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Print the version."),
) -> None:
    """Place a walkway, shuttle or elevator so that the worst trip is as short as it can be.

    Start with: travelator locate gates.csv --speed 2 -o plan.png
    """


@app.command()
@taking(*_COMMON, groups.LIMITS, groups.SOLVER)
def locate(flags: Flags) -> None:
    """Find the best place for a link, with proof."""

    def answer(console: Console) -> tv.Plan:
        device = request.device(flags)
        return tv.locate(request.demand(flags), device, progress=console.progress, **request.options(flags))

    _run(flags, answer)


@app.command()
@taking(groups.LINKS, *_COMMON)
def evaluate(flags: Flags) -> None:
    """Judge links of your own."""

    def answer(_: Console) -> tv.Plan:
        links = request.links(flags)
        return tv.evaluate(request.demand(flags), links, **request.options(flags))

    _run(flags, answer)


@app.command()
@taking(groups.SWEEP, *_COMMON, groups.LIMITS, groups.SOLVER)
def sweep(flags: Flags) -> None:
    """See what more length, more speed, less delay or more links buy."""

    def answer(console: Console) -> tv.Sweep:
        over, values = request.sweep_values(flags.over)
        flags.speed = values[0] if over == "speed" and values else flags.speed
        device, options = request.device(flags), request.options(flags)
        return tv.sweep(request.demand(flags), device, over=over, values=values, progress=console.progress, **options)

    _run(flags, answer, save.SWEEP_FORMATS)


def _cluster(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    try:
        client: AbstractContextManager[Any] = require("distributed", "dask", "--scheduler").Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise tv.InputError(f"Cannot reach the Dask scheduler at {address}: {error}. Check its address.") from None
    return client


def _show(flags: Flags, result: tv.Plan | tv.Sweep, console: Console) -> None:
    console.clear()
    if flags.json:
        print(
            save.dumps(result.to_dict() if isinstance(result, tv.Plan) else document.sweep_to_list(result)), flush=True
        )
    elif not (flags.quiet and flags.output):
        print(result, flush=True)
    for plan in [result] if isinstance(result, tv.Plan) else result:
        for warning in plan.warnings:
            console.note(warning, "Warning: ")


def _run(
    flags: Flags, answer: Callable[[Console], tv.Plan | tv.Sweep], formats: tuple[str, ...] = save.PLAN_FORMATS
) -> None:
    request.check(flags)
    for name in flags.output or ():
        save.check_output(Path(name).expanduser(), formats, request.inputs(flags))
    with Console(bool(flags.quiet)) as console, _cluster(flags.scheduler):
        try:
            result = answer(console)
        except tv.Infeasible as error:
            _show(flags, error.plan, console)
            say("Error: ", error)
            raise typer.Exit(1) from None
        try:
            _show(flags, result, console)
        finally:  # a closed pipe must not cost the files
            for name in flags.output or ():
                result.save(name)
                console.note(f"Wrote {name}")
    if (result if isinstance(result, tv.Plan) else result[-1]).status == "interrupted":
        raise typer.Exit(130)


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="travelator")
    except tv.InputError as error:
        say("Error: ", error)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    except MemoryError:
        say("Error: ", "The input does not fit in memory. Use fewer places, or a folder of Parquet parts for trips.")
        sys.exit(1)
    except Exception as error:
        if os.environ.get("TRAVELATOR_DEBUG"):
            raise
        say(
            "Error: ",
            f"Travelator failed unexpectedly ({type(error).__name__}: {error}). Set TRAVELATOR_DEBUG=1 for details.",
        )
        sys.exit(1)
