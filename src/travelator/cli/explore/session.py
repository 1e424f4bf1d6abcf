"""The answers to the live page's questions. Every number comes from the library."""

import math
import tempfile
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from travelator.api.links import as_link_set
from travelator.api.locate import locate
from travelator.api.plan import Plan
from travelator.cli import arguments
from travelator.cli.explore import answers
from travelator.cli.explore.commands import evaluate_command, locate_command
from travelator.cli.explore.faults import FaultFinder
from travelator.cli.explore.scenario import SETTINGS, Scenario, read_scenario, settings_of
from travelator.cli.explore.search import Search
from travelator.cli.parsing import Flags, FlagValue
from travelator.model.devices import Elevator, Link
from travelator.model.errors import InputError
from travelator.model.results import Progress
from travelator.model.types import Json
from travelator.plan.record import (
    asked_target,
    details_of,
    make_plan,
    scenery_of,
    solved_details_of,
)
from travelator.prepare.instance import Instance, LocalBrief
from travelator.prepare.request import Brief, Request, checked_brief, request_to_place
from travelator.prepare.steps import Loaded, load, names_a_column, prepare
from travelator.report.save import PLAN_WRITERS
from travelator.report.web.map_data import MapData
from travelator.solve import judge
from travelator.solvers.problem import ANY_COUNT

_LIMITS = ("target", "within", "budget", "cost_per_link", "cost_per_metre", "clearance", "gap")
_MOST_KEPT = 50  # plans that searches gave


class _Judged(NamedTuple):
    plan: Plan
    instance: Instance
    brief: LocalBrief


class Session:
    """The files are read once. Judging takes turns, and one search may run beside it."""

    def __init__(self, flags: Flags, progress: Callable[[Progress], None]) -> None:
        self._flags = flags
        presentation = arguments.read_presentation(flags)
        self._demand = arguments.read_demand(flags)
        self._options = arguments.read_options(flags)
        self._loaded: dict[str | None, Loaded] = {}
        self._faults = FaultFinder()
        self._turn = threading.Lock()
        self._search: Search | None = None
        self._searched: Scenario | None = None
        self._kept: list[Plan] = []

        if flags.objective == "mean" and self._prepared(Scenario((), {})).is_tiled:
            raise InputError(
                "The live page times every trip at each move, and these are too many for that. "
                "Use locate, or group the places into fewer, with weights."
            )
        self.first = answers.closest_plan(lambda: self._locate(flags, [], progress)).presented(
            **presentation
        )
        self._on_line = details_of(self.first).projection.on_line
        self._map = MapData(self.first)

    def opening(self) -> Json:
        """All that the page starts with."""
        found = self._found(self.first, Scenario((), self._flags.given(*SETTINGS)))
        scenario = {"links": found["links"], "settings": settings_of(self._flags)}
        candidates = getattr(self._options["space"], "candidates", None)
        with self._turn:
            _, instance, brief = self._judged(read_scenario(scenario))
            return {
                "ground": self._map.ground(),
                "plan": self._map.of(self.first),
                "device": answers.device_of(self.first, instance, brief, candidates),
                "found": found,
                "settings": scenario["settings"],
                "formats": list(PLAN_WRITERS),
            }

    def judge(self, sent: Json) -> Json:
        """A scenario's figures, its faults and its map, with the routes between any two places."""
        scenario = read_scenario(sent)
        with self._turn:
            plan, instance, brief = self._judged(scenario)
            answer = answers.of_plan(plan, self._faults.find(instance, brief, plan))
            answer["map"] = self._map.of(plan)
            answer["command"] = self._command(scenario)
            if sent.get("route") is not None:
                routes = solved_details_of(plan).routes_between(*self._places_of(sent["route"]))
                answer["route"] = answers.of_routes(plan, routes, self._map)
        return answer

    def solve(self, sent: Json) -> Json:
        """Start a search, around the pinned links."""
        scenario = read_scenario(sent)
        scenario = scenario._replace(links=tuple(link for link in scenario.links if link.is_pinned))
        with self._turn:
            if self._search is not None and self._search.is_running:
                raise InputError("A search is running already. Stop it, or wait for it.")
            flags = self._what_is_left(scenario) if scenario.links else self._flags_of(scenario)
            pinned = self._links_of(scenario)
            self._searched = scenario
            self._search = Search(lambda progress: self._locate(flags, pinned, progress))
        return self.progress(sent)

    def progress(self, sent: Json) -> Json:
        """Of the latest search, and what it found once it is done."""
        search, scenario = self._search, self._searched
        if search is None or scenario is None:
            raise InputError("No search has been started.")
        if search.is_running:
            return {"isRunning": True, "text": answers.of_progress(self.first, search.progress)}
        found = None if search.plan is None else self._found(self._dressed(search.plan), scenario)
        return {"isRunning": False, "text": search.message, "found": found}

    def stop(self, sent: Json) -> Json:
        """Let the search end with its best plan so far."""
        if self._search is not None:
            self._search.stop()
        return {}

    def download(self, sent: Json) -> bytes:
        """A scenario as a file. One that a search gave, and that is untouched, keeps its proof."""
        suffix = sent.get("format")
        if not isinstance(suffix, str) or suffix not in PLAN_WRITERS:
            raise InputError(f"Choose one of the formats {', '.join(PLAN_WRITERS)}.")
        number = sent.get("found")
        with self._turn, tempfile.TemporaryDirectory() as folder:
            is_kept = isinstance(number, int) and 0 <= number < len(self._kept)
            plan = (
                self._kept[int(number or 0)] if is_kept else self._judged(read_scenario(sent)).plan
            )
            path = Path(folder, f"plan{suffix}")
            plan.save(path)
            return path.read_bytes()

    def _flags_of(self, scenario: Scenario) -> Flags:
        return self._flags.changed(**scenario.settings)

    def _options_of(self, flags: Flags) -> dict[str, FlagValue]:
        fixed = {name: value for name, value in self._options.items() if name not in SETTINGS}
        return fixed | arguments.plain_options(flags)

    def _links_of(self, scenario: Scenario) -> list[Link]:
        device = arguments.device_of(self._flags_of(scenario))
        return [link.of(device, self._on_line) for link in scenario.links]

    def _locate(
        self, flags: Flags, pinned: list[Link], progress: Callable[[Progress], None]
    ) -> Plan:
        options = self._options_of(flags)
        options["existing"] = [options.get("existing"), pinned]
        return locate(self._demand, arguments.device_of(flags), progress=progress, **options)

    def _request(self, scenario: Scenario) -> Request:
        flags = self._flags_of(scenario)
        options = self._options_of(flags)
        limits: dict[str, FlagValue] = {name: options.get(name) for name in _LIMITS}
        brief = checked_brief(Brief(arguments.device_of(flags), **limits), flags.count)
        existing = as_link_set(options.get("existing"))
        objective = flags.objective or "worst"
        request = request_to_place(
            brief, self._demand, objective, existing, options["space"], flags.walk_speed
        )
        return request._replace(deadline=flags.deadline, links=tuple(self._links_of(scenario)))

    def _prepared(self, scenario: Scenario) -> Instance:
        """No file is read again."""
        request = self._request(scenario)
        column = str(request.deadline) if names_a_column(request.deadline) else None
        if column not in self._loaded:
            self._loaded[column] = load(request)
        return prepare(request, self._loaded[column])

    def _judged(self, scenario: Scenario) -> _Judged:
        """As `evaluate` does it, but with the limits at hand."""
        instance = self._prepared(scenario)
        brief = instance.brief
        assert brief is not None
        instance = answers.with_costs(instance, brief)._replace(brief=None)
        return _Judged(
            self._dressed(make_plan(Plan, instance, judge(instance, "auto"))), instance, brief
        )

    def _dressed(self, plan: Plan) -> Plan:
        first = self.first
        return replace(plan, label=first.label, title=first.title, _scenery=scenery_of(first))

    def _what_is_left(self, pinned: Scenario) -> Flags:
        """The flags, with the count and the budget that the pinned links leave."""
        plan, instance, brief = self._judged(pinned)
        flags = self._flags_of(pinned)
        count = brief.count_allowed - len(pinned.links)
        budget = brief.rules.budget - sum(answers.costs_of(instance, brief))
        if count < 1 or budget <= 0:
            limit = "count" if count < 1 else "budget"
            raise InputError(f"The pinned links use up the {limit}. Raise it, or unpin one.")
        if brief.count_allowed != ANY_COUNT:
            flags = flags.changed(count=count)
        if budget < math.inf:
            is_in_metres = plan.length_unit is not None and not brief.has_costs
            flags = flags.changed(budget=f"{budget!r} m" if is_in_metres else budget)
        return flags

    def _found(self, plan: Plan, pinned: Scenario) -> Json:
        """What a search gave. With no pinned link, its plan is kept, to be downloaded."""
        cost = 0.0
        if pinned.links:
            with self._turn:
                _, instance, brief = self._judged(pinned)
            cost = sum(answers.costs_of(instance, brief))
        found = answers.of_search(plan, len(pinned.links), cost)
        is_refused = asked_target(plan) is not None and plan.target is None  # by `locate`
        if not (pinned.links or is_refused) and len(self._kept) < _MOST_KEPT:
            self._kept.append(plan)
            found |= {
                "number": len(self._kept) - 1,
                "command": locate_command(self._flags_of(pinned)),
            }
        return found

    def _command(self, scenario: Scenario) -> str:
        flags = self._flags_of(scenario)
        are_points = isinstance(arguments.device_of(flags), Elevator)
        return evaluate_command(flags, scenario.links, self._on_line, are_points)

    def _places_of(self, sent: object) -> list[int]:
        """Rows of all the places, from two of those that the map shows."""
        shown = range(len(self._map.rows))
        if not (isinstance(sent, list) and len(sent) == 2 and all(each in shown for each in sent)):
            raise InputError("A route runs between two of the places on the map.")
        return list(self._map.rows[np.array(sent, dtype=np.intp)].tolist())
