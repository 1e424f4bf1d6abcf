"""Whether to believe the lengths that a network states, and in which unit."""

from typing import NamedTuple

import numpy as np

from travelator.model.phrases import counted
from travelator.model.source import Source
from travelator.model.types import Floats, Indices, Mask, Points

_AGREEMENT = 0.01  # a stated length may fall this much below the straight distance
_MOST_WINDING = 2.95  # a street that is drawn straight may be this many times as long
_MOST_WINDING_IN_ANOTHER_UNIT = 1.15
_WORTH_A_NOTE = 1.05
_MOST_MISFITS = 1 / 3  # of the streets; with more, the column is taken to be something else
_OTHER_UNITS = {"feet": 0.3048, "kilometres": 1000.0, "miles": 1609.344}


class StatedLengths(NamedTuple):
    """For each street."""

    values: Floats  # NaN where there is none
    in_metres: Mask  # where the cell itself gave a unit


class _Unit(NamedTuple):
    name: str  # empty for the usual one
    size: Floats | float  # for all the streets, or for each


def edge_lengths(
    stated: StatedLengths,
    street_of_edge: Indices,
    local_ends: Points,
    map_ends: Points,
    metres: float | None,
    is_drawn_in_full: bool,
) -> tuple[Floats, Source]:
    """A street's stated length is shared among its edges as they are drawn. Also any remarks.

    The ends of each edge are given twice: in the local plane, and in the map's own coordinates,
    one unit of which is `metres` long. A graph may leave its streets' bends undrawn.
    """

    def by_street(values: Floats) -> Floats:
        return np.bincount(street_of_edge, values, len(stated.values)).astype(np.float64)

    steps = local_ends[:, 1] - local_ends[:, 0]
    drawn = np.abs(steps)
    drawn_by_street = by_street(drawn)
    on_map = by_street(np.abs(map_ends[:, 1] - map_ends[:, 0]))
    straight = np.hypot(by_street(steps.real), by_street(steps.imag))

    can_compare = (stated.values > 0) & (drawn_by_street > 0)
    is_bare = can_compare & ~stated.in_metres
    unit = _unit_of(stated.values, drawn_by_street, on_map, is_bare, metres)
    lengths = np.where(stated.in_metres, stated.values, stated.values * unit.size)
    is_short = lengths < (1 - _AGREEMENT) * straight
    is_misfit = is_short.copy()
    if is_drawn_in_full:
        is_misfit |= can_compare & (lengths > _MOST_WINDING * drawn_by_street)
    if is_misfit[can_compare].sum() > _MOST_MISFITS * can_compare.sum():
        ratio = np.median(stated.values[can_compare] / drawn_by_street[can_compare])
        warning = (
            "The network's stated lengths do not fit its drawing, so the drawn lengths are used. "
            f"Typically they are {ratio:.3g} times those."
        )
        return drawn, Source(warnings=(warning,))

    shares = 1 / np.bincount(street_of_edge)[street_of_edge]  # for a street drawn as a point
    whole = drawn_by_street[street_of_edge]
    np.divide(drawn, whole, out=shares, where=whole > 0)
    is_believed = np.isfinite(lengths) & ~is_misfit
    used = np.where(is_believed[street_of_edge], shares * lengths[street_of_edge], drawn)
    ratios = lengths[is_believed & can_compare] / drawn_by_street[is_believed & can_compare]
    return used, _remarks(unit, int(is_believed.sum()), ratios, int(is_misfit.sum()))


def _unit_of(
    stated: Floats, drawn: Floats, on_map: Floats, rows: Mask, metres: float | None
) -> _Unit:
    """The unit under which the typical street's stated length is nearest above its drawn one."""
    usual = _Unit("", 1.0)
    if metres is None or not rows.any():
        return usual
    ratio = float(np.median(stated[rows] / drawn[rows]))
    if abs(ratio - 1) <= _AGREEMENT:
        return usual
    if abs(np.median(stated[rows] / on_map[rows]) - 1) <= _AGREEMENT:
        sizes = np.divide(drawn, on_map, out=np.zeros(len(drawn)), where=on_map > 0)
        return _Unit("the map's own units", sizes)

    fitting = [
        _Unit(name, size)
        for name, size in _OTHER_UNITS.items()
        if 1 - _AGREEMENT <= ratio * size <= _MOST_WINDING_IN_ANOTHER_UNIT
    ]
    if metres != 1 and 1 - _AGREEMENT <= ratio * metres <= _MOST_WINDING:
        fitting.append(_Unit("the map's own units", metres))
    if 1 <= ratio <= _MOST_WINDING:
        fitting.append(usual)
    return min(fitting, key=lambda unit: float(unit.size), default=usual)


def _remarks(unit: _Unit, believed: int, ratios: Floats, doubted: int) -> Source:
    notes = []
    if believed:
        in_unit = f", which are in {unit.name}, to judge by the drawing" if unit.name else ""
        notes.append(f"Used the stated lengths of {counted(believed, 'street')}{in_unit}.")
    warnings = []
    ratio = float(np.median(ratios)) if len(ratios) else 1.0
    remark = f"Typically the stated lengths are {ratio:.3g} times the drawn ones."
    if ratio > _MOST_WINDING:
        warnings.append(f"{remark} Check their unit.")
    elif ratio > _WORTH_A_NOTE:
        notes.append(remark)
    if doubted:
        warnings.append(
            f"For {counted(doubted, 'street')} the stated length is less than the straight "
            "distance, or far more than is drawn. So the drawn length is used."
        )
    return Source(warnings=tuple(warnings), notes=tuple(notes))
