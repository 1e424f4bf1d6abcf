"""The plan: an outcome, with the ways to show and save it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..model.devices import Link
from ..model.outcome import Outcome
from ..solvers.problem import Solution
from ..worst.demand import Worst
from ..worst.routes import Routes
from .scene import PlanScene
from .setting import Setting

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Outcome):
    """Where the links go, what they achieve, and the evidence. A plan cannot be changed.

    `time` is the true worst or mean trip with `links`, and `time_before` the same without them, or None if the
    trips were impossible. No plan beats `lower_bound`, which is a total length if there is a `target`.
    """

    def to_dict(self) -> dict[str, Any]:
        """The plan as strict JSON values: what `--json` prints and a saved plan holds."""
        from ..report.document import to_dict

        return to_dict(self)

    def to_geodataframe(self) -> "GeoDataFrame":
        """A row for each link, in the places' coordinate system."""
        from ..report.layers import link_layer

        return link_layer(self, with_existing=False)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the places, the links and the worst trips, in the places' coordinates."""
        from ..report.picture import draw, new_axes

        return draw(self, ax or new_axes(self, pyplot=True))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .png, .svg, .pdf, .html, .geojson, .gpkg, .csv or .json file, all at once or not at all."""
        from ..report.save import save_plan

        save_plan(self, path)

    def __str__(self) -> str:
        from ..report.text import summary

        return summary(self)

    def __repr__(self) -> str:
        from ..report.words import headline

        return f"<Plan, {self.status}: {headline(self)}>"


class Infeasible(Exception):
    """No plan meets the target. `plan` is the one that comes closest."""

    def __init__(self, message: str, plan: Plan) -> None:
        super().__init__(message, plan)
        self.plan = plan

    def __str__(self) -> str:
        return str(self.args[0])


def make_plan(
    setting: Setting,
    before: tuple[Routes, Worst],
    solution: Solution,
    links: Sequence[Link],
    site: Any = None,
    **fields: Any,
) -> Plan:
    """`links` are the existing ones, then the solution's. The times are worked out afresh from the places."""
    assert solution.worst is not None
    frame, travel, existing = setting.frame, setting.travel, len(before[0].rides)
    scene = PlanScene(setting, before[0], solution.rides, links, (before[1], solution.worst), site)
    critical = scene.critical(solution.worst, solution.seen)
    time: float | None = critical[0].time if critical else 0.0
    time_before = scene.time(before[1].time)
    if fields["objective"] == "mean":
        time, time_before = scene.statistics.mean, scene.statistics.mean_before
    assert time is not None
    if fields["lower_bound"] is not None and fields["target"] is None:
        fields["lower_bound"] = min(fields["lower_bound"], time)
    metric, space = frame.metres is not None, setting.terrain.source.text
    return Plan(
        links=tuple(links[existing:]),
        existing=tuple(links[:existing]),
        time=time,
        time_before=time_before,
        critical_trips=critical,
        warnings=tuple(dict.fromkeys([*setting.warnings, *solution.warnings])),
        places=travel.count,
        source=travel.source.text + (f", on {space}" if space else ""),
        crs=frame.crs_name,
        unit=travel.origins.unit,
        time_unit="s" if metric else None,
        length_unit="m" if metric else None,
        walk_speed=setting.units.walk_speed,
        _space=setting.terrain.description,
        _inputs=tuple(setting.inputs),
        _scene=scene,
        **fields,
    )
