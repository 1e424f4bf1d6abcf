"""What each extra metre, a faster link, a shorter wait or one more link buys."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, overload

from ..model.demand import Demand
from ..model.devices import Device
from ..model.errors import InputError
from ..model.spaces import Network
from ..model.types import Amount
from .locate import locate
from .plan import Infeasible, Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PARAMETERS = ("max_length", "speed", "delay", "count")
MOST_VALUES = 1000


@dataclass(frozen=True, repr=False)
class Sweep(Sequence[Plan]):
    """A sequence of plans, one for each of `values` of the parameter `over`, in the plans' units."""

    over: str
    values: tuple[float, ...]
    plans: tuple[Plan, ...]

    def __len__(self) -> int:
        return len(self.plans)

    @overload
    def __getitem__(self, index: int) -> Plan: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Plan]: ...
    def __getitem__(self, index: int | slice) -> Plan | Sequence[Plan]:
        return self.plans[index]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the time against the parameter."""
        from ..report.curve import draw_curve, new_axes

        return draw_curve(self, ax or new_axes(pyplot=True))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table as .csv, the curve as .png, .svg or .pdf, or the plans as .json."""
        from ..report.save import save_sweep

        save_sweep(self, path)

    def __repr__(self) -> str:
        from ..report.text import sweep_table

        return sweep_table(self)


def sweep(demand: Demand | Network, device: Device, *, over: str, values: Iterable[Amount], **options: Any) -> Sweep:
    """Locate once for each of `values` of "max_length", "speed", "delay" or "count".

    The other options are those of `locate`, and a `time_limit` holds for each value. Where a `target` is out of
    reach, the plan that comes closest stands in, with a warning. Ctrl-C gives the plans made so far.
    """
    over = str(over).replace("-", "_")
    if over not in PARAMETERS:
        raise InputError(f"Cannot sweep over {over!r}. Use max_length, speed, delay or count.")
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else []
    if not 0 < len(listed) <= MOST_VALUES:
        raise InputError(f"A sweep takes a list of 1 to {MOST_VALUES:,} values.")
    if not isinstance(device, Device) or (device.name == "elevator" and over in ("max_length", "speed")):
        raise InputError("Sweep a walkway or an escalator over any parameter, or an elevator over delay or count.")
    requests: list[tuple[Any, dict[str, Any]]] = [
        (device, {"count": value}) if over == "count" else (replace(device, **{over: value}), {})  # type: ignore[type-var]
        for value in listed
    ]
    plans: list[Plan] = []
    for value, (each, change) in zip(listed, requests, strict=True):
        try:
            plans.append(locate(demand, each, **options | change))
        except Infeasible as error:
            plans.append(replace(error.plan, warnings=(*error.plan.warnings, f"At {over} {value}: {error}")))
        except KeyboardInterrupt:
            if not plans:
                raise
            plans[-1] = replace(plans[-1], status="interrupted")
        if plans[-1].status == "interrupted":
            break
    used = (plan._request[over] for plan in plans)
    return Sweep(over, tuple(float("inf") if value is None else value for value in used), tuple(plans))
