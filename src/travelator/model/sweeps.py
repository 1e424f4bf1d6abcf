"""The parameters that a sweep can run over."""

from typing import NamedTuple

from travelator.model.units import LENGTH, SPEED, TIME, Dimension


class SweptParameter(NamedTuple):
    """An argument of a device, the count of links, or the budget."""

    title: str  # on a curve's axis
    dimension: Dimension | None  # None for a whole number


SWEPT_PARAMETERS = {
    "max_length": SweptParameter("Longest link allowed", LENGTH),
    "speed": SweptParameter("Speed", SPEED),
    "delay": SweptParameter("Delay to board", TIME),
    "count": SweptParameter("Links allowed", None),
    "budget": SweptParameter("Budget", LENGTH),
}
