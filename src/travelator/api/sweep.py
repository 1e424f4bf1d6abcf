"""What each extra metre, a faster link, a shorter wait or one more link buys."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, overload

from travelator.api.locate import locate
from travelator.api.plan import Infeasible, Plan
from travelator.model.demand import Demand
from travelator.model.devices import Device, Elevator
from travelator.model.errors import InputError
from travelator.model.spaces import Network
from travelator.model.sweeps import SWEPT_PARAMETERS
from travelator.model.types import Amount
from travelator.plan.record import details_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_VALUES = 1000


@dataclass(frozen=True, repr=False)
class Sweep(Sequence[Plan]):
    """A sequence of plans, one for each value of a parameter. It prints as a table.

    Attributes:
        over: the parameter's name.
        values: its values, in the plans' units.
        plans: the plans.

    Example:
        >>> plans = tv.sweep([0, 10], tv.Walkway(speed=2), over="speed", values=[2, 5])
        >>> plans.values, plans[-1].time
        ((2.0, 5.0), 2.0)
    """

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
        """Draw the time against the parameter.

        Args:
            ax: the Matplotlib axes to draw on. With none, a new figure is made.

        Example:
            >>> plans = tv.sweep([0, 10], tv.Walkway(speed=2), over="speed", values=[2, 5])
            >>> plans.plot().get_title("left")
            'Worst trip by speed'
        """
        from travelator.report.curve import draw_curve, new_curve_axes

        return draw_curve(self, ax or new_curve_axes(to_show=True))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file, all at once or not at all.

        Args:
            path: ends in .csv for the table, .png, .svg or .pdf for the curve, or .json for the
                plans.

        Example:
            >>> from pathlib import Path
            >>> tv.sweep([0, 10], tv.Walkway(speed=2), over="speed", values=[2, 5]).save("v.csv")
            >>> Path("v.csv").read_text().splitlines()[2].split(",")[:3]
            ['5.0', '2.0', '10.0']
        """
        from travelator.report.save import save_sweep

        save_sweep(self, path)

    def __repr__(self) -> str:
        from travelator.report.sweep_text import sweep_table

        return sweep_table(self)


def sweep(
    demand: Demand | Network, device: Device, *, over: str, values: Iterable[Amount], **options: Any
) -> Sweep:
    """Locate once for each of some values of a parameter.

    Where a target is out of reach, the plan that comes closest stands in, with a warning. Ctrl-C
    gives the plans that have been made so far.

    Args:
        demand: as for `locate`.
        device: as for `locate`.
        over: "max_length", "speed", "delay" or "count".
        values: up to 1,000 of them, with or without units.
        options: those of `locate`. A `time_limit` holds for each value.

    Example:
        >>> plans = tv.sweep([0, 10], tv.Walkway(speed=2), over="max_length", values=[2, 6, 10])
        >>> [round(plan.time, 3) for plan in plans]
        [9.0, 7.0, 5.0]
    """
    over = str(over).replace("-", "_")
    plans: list[Plan] = []
    for value, arguments in _arguments_by_value(device, over, values):
        try:
            plans.append(locate(demand, **options | arguments))
        except Infeasible as error:
            warning = f"At {over} {value}: {error}"
            plans.append(replace(error.plan, warnings=(*error.plan.warnings, warning)))
        except KeyboardInterrupt:
            if not plans:
                raise
            plans[-1] = replace(plans[-1], status="interrupted")
        if plans[-1].status == "interrupted":
            break
    return Sweep(over, tuple(_value_used(plan, over) for plan in plans), tuple(plans))


def _arguments_by_value(
    device: Device, over: str, values: Iterable[Amount]
) -> list[tuple[Amount, dict[str, Any]]]:
    """The arguments of `locate` that change. Every device is checked before any is placed."""
    if over not in SWEPT_PARAMETERS:
        raise InputError(f"Cannot sweep over {over!r}. Use max_length, speed, delay or count.")
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else []
    if not 0 < len(listed) <= MOST_VALUES:
        raise InputError(f"A sweep takes a list of 1 to {MOST_VALUES:,} values.")
    lacks_it = isinstance(device, Elevator) and over in ("max_length", "speed")
    if lacks_it or not isinstance(device, Device):
        raise InputError(
            "Sweep a walkway or an escalator over any parameter, "
            "or an elevator over delay or count."
        )
    if over == "count":
        return [(value, {"device": device, "count": value}) for value in listed]
    # Every kind of device is a dataclass, though their base is not.
    return [(value, {"device": replace(device, **{over: value})}) for value in listed]  # type: ignore[type-var]


def _value_used(plan: Plan, over: str) -> float:
    value: float | None = getattr(details_of(plan).brief, over)
    return math.inf if value is None else value
