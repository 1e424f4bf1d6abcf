"""The commands, and their exit codes."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import TypeAlias

import typer

import travelator as tv
from travelator.cli import arguments
from travelator.cli import flags as groups
from travelator.cli.console import Console, print_error
from travelator.cli.over import parse_over
from travelator.cli.parsing import Flags, taking
from travelator.model.errors import import_extra
from travelator.model.paths import user_path
from travelator.model.types import Json
from travelator.prepare.workers import connect_to
from travelator.report import document, save

Result: TypeAlias = tv.Plan | tv.Sweep | tv.Ranking

CANNOT_BE_MET = 1
BAD_INPUT = 2
INTERRUPTED = 130

_COMMON = (
    groups.DEMAND,
    groups.READING,
    groups.DEVICE,
    groups.QUESTION,
    groups.SPACE,
    groups.LEVELS,
    groups.OUTPUT,
    groups.WORDS,
)
_PLACING = (groups.BUDGET, groups.LIMITS, groups.SOLVER, groups.METHOD)
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def _collect_garbage_seldom() -> None:
    """The libraries make very many objects that live to the end. Looking them over is wasted."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def main(args: list[str] | None = None) -> None:
    """Run the command. Whatever goes wrong, the user gets one line, and no traceback."""
    if args is None:
        _collect_garbage_seldom()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        words = arguments.with_usual_basemap(sys.argv[1:] if args is None else args)
        _app_for(words)(words, prog_name="travelator")
    except tv.InputError as error:
        print_error(error)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except MemoryError:
        print_error(
            "The input does not fit in memory. "
            "Use fewer places, or a folder of Parquet parts for trips."
        )
        sys.exit(CANNOT_BE_MET)
    except Exception as error:
        if os.environ.get("TRAVELATOR_DEBUG"):
            raise
        print_error(
            f"Travelator failed unexpectedly ({type(error).__name__}: {error}). "
            "Set TRAVELATOR_DEBUG=1 for details."
        )
        sys.exit(CANNOT_BE_MET)


def _app_for(words: list[str]) -> typer.Typer:
    """Each command's flags take time to set up, so only the one that is asked for gets them."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_about)
    if words == ["--version"]:
        return app
    commands = (locate, choose, evaluate, sweep, explore)
    asked = [command for command in commands if [command.__name__] == words[:1]]
    for command in asked or commands:
        app.command()(command)
    return app


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"travelator {tv.__version__}")
        raise typer.Exit


def _about(
    version: bool = typer.Option(
        False,
        "--version",
        metavar=" ",
        callback=_print_version,
        is_eager=True,
        help="Print the version.",
    ),
) -> None:
    """Place walkways, shuttles or elevators so that trips are as short as they can be.

    Start with: travelator locate gates.csv --speed 2 -o plan.png
    """


@taking(*_COMMON, *_PLACING, groups.SCENERY)
def locate(flags: Flags) -> None:
    """Find the best place for a link, or lay out many within a budget, with a bound."""
    _run(_locate, flags, save.PLAN_WRITERS)


@taking(groups.PROPOSALS, *_COMMON, groups.BUDGET, groups.SOLVER, groups.SCENERY)
def choose(flags: Flags) -> None:
    """Pick the best of your own proposals, within a budget, with proof."""
    _run(_choose, flags, save.PLAN_WRITERS)


@taking(groups.LINKS, *_COMMON, groups.SCENERY)
def evaluate(flags: Flags) -> None:
    """Judge links of your own. With none, describe and draw the map as it will be walked."""
    if arguments.ranks_stations(flags):
        _run(_rank, flags, save.RANKING_WRITERS)
    else:
        _run(_evaluate, flags, save.PLAN_WRITERS, only_describes=not arguments.names_links(flags))


@taking(groups.SWEEP, groups.PROPOSALS, *_COMMON, *_PLACING)
def sweep(flags: Flags) -> None:
    """See what a larger budget, more links, more length or speed, or less delay buy."""
    _run(_sweep, flags, save.SWEEP_WRITERS)


@taking(*_COMMON, *_PLACING, groups.SCENERY, groups.SERVER)
def explore(flags: Flags) -> None:
    """Open the best plan on a live page, and try other links by hand."""
    for module in ("starlette", "uvicorn"):
        import_extra(module, "explore", "The live page")
    from travelator.cli.explore.server import Server, listen_on
    from travelator.cli.explore.session import Session

    flags = arguments.checked(flags, only_describes=False)
    if flags.json or flags.output or flags.scheduler:
        raise tv.InputError(
            "The live page has downloads, and no cluster. Drop --json, -o or --scheduler."
        )
    with Console(quiet=bool(flags.quiet)) as console, listen_on(flags.port or 0) as listener:
        session = Session(flags, console.show_progress)
        server = Server(session, listener)
        console.clear_progress()
        for warning in session.first.warnings:
            console.warn(warning)
        print(server.address, flush=True)
        console.note("The live page is at that address. Ctrl-C ends it.")
        with nullcontext() if flags.no_browser else server.in_browser():
            server.run()


def _locate(flags: Flags, console: Console) -> tv.Plan:
    device = arguments.device_of(flags)
    demand = arguments.read_demand(flags)
    options = arguments.read_options(flags)
    return tv.locate(demand, device, progress=console.show_progress, **options)


def _choose(flags: Flags, console: Console) -> tv.Plan:
    proposals = arguments.read_proposals(flags)
    demand = arguments.read_demand(flags)
    options = arguments.read_options(flags)
    return tv.choose(demand, proposals, progress=console.show_progress, **options)


def _evaluate(flags: Flags, console: Console) -> tv.Plan:
    links = arguments.read_links_to_judge(flags)
    if not flags.given("crs", "unit"):  # files are read as they were for the saved plan
        flags = flags.changed(crs=links.settings.crs, unit=links.settings.unit)
    demand = arguments.read_demand(flags)
    options = arguments.read_options(flags)
    return tv.evaluate(demand, links if arguments.names_links(flags) else None, **options)


def _rank(flags: Flags, console: Console) -> tv.Ranking:
    arguments.read_links_to_judge(flags)  # which refuses a device with no link
    if flags.given("label", "title", "context", "basemap"):
        raise tv.InputError("A ranking takes no label, title, context or basemap. Add --station.")
    space = arguments.read_options(flags)["space"]
    options = flags.given("objective", "deadline", "walk_speed", "scheduler")
    return tv.rank_stations(space, **options)


def _sweep(flags: Flags, console: Console) -> tv.Sweep:
    over, values = parse_over(flags.over)
    if over == "speed" and values:
        flags = flags.changed(speed=values[0], belt=None)
    options = arguments.read_options(flags) | flags.given("scheduler")
    if flags.proposals:
        options["proposals"] = arguments.read_proposals(flags)
    else:
        options["device"] = arguments.device_of(flags)
    demand = arguments.read_demand(flags)
    return tv.sweep(demand, over=over, values=values, progress=console.show_progress, **options)


def _run(
    answer: Callable[[Flags, Console], Result],
    flags: Flags,
    writers: Mapping[str, str],
    only_describes: bool = False,
) -> None:
    """Check the outputs before any work is done. Then answer, show and save."""
    flags = arguments.checked(flags, only_describes)
    outputs = flags.output or ()
    for name in outputs:
        save.check_output(user_path(name), writers, arguments.input_paths(flags))

    with Console(quiet=bool(flags.quiet)) as console, connect_to(flags.scheduler) as client:
        flags = flags.changed(scheduler=client)
        presentation = arguments.read_presentation(flags)
        try:
            result = answer(flags, console)
        except tv.Infeasible as error:
            _show(error.plan.presented(**presentation), flags, console)
            print_error(error)
            raise typer.Exit(CANNOT_BE_MET) from None
        if not isinstance(result, tv.Ranking):
            result = result.presented(**presentation)
        try:
            _show(result, flags, console)
        finally:  # a closed pipe must not cost the files
            for name in outputs:
                result.save(name)
                console.note(f"Wrote {name}")
    if any(plan.status == "interrupted" for plan in _plans_of(result)):
        raise typer.Exit(INTERRUPTED)


def _show(result: Result, flags: Flags, console: Console) -> None:
    console.clear_progress()
    if flags.json:
        print(document.json_text(_as_json(result)), flush=True)
    elif not (flags.quiet and flags.output):
        print(result, flush=True)
    for each in [result] if isinstance(result, tv.Ranking) else _plans_of(result):
        for warning in each.warnings:
            console.warn(warning)


def _as_json(result: Result) -> Json | list[Json]:
    if isinstance(result, tv.Sweep):
        return document.sweep_to_json(result)
    if isinstance(result, tv.Ranking):
        return document.ranking_to_json(result)
    return result.to_dict()


def _plans_of(result: Result) -> tuple[tv.Plan, ...]:
    return (result,) if isinstance(result, tv.Plan) else result.plans
