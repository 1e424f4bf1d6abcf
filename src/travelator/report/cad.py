"""A plan as a DXF drawing, to be laid over the architect's own."""

import logging
import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.zoom import extents

from travelator.files.formats.dxf import OUR_LAYERS
from travelator.model.crs import convert
from travelator.model.devices import Link
from travelator.model.levels import Level, plain_level
from travelator.model.phrases import short_place_name
from travelator.model.places import id_of, name_of
from travelator.model.types import Floats, Json, Position
from travelator.plan.record import PlanRecord, details_of
from travelator.report import words
from travelator.report.map_view import MapView, link_labels, trips_to_draw

MOST_PLACES = 5000
_COLOUR_BY_LAYER = {"LINKS": 30, "EXISTING": 190, "TRIPS": 150, "PLACES": 8, "LABELS": 7}
# DXF's codes for units, by their lengths in metres.
_CODE_BY_METRES = {
    0.0254: 1,
    0.3048: 2,
    0.001: 4,
    0.01: 5,
    1.0: 6,
    1000.0: 7,
    0.9144: 10,
    1200 / 3937: 21,
}
_LETTERS_ACROSS = 120  # the plan is as wide as so many are high


def write_plan(plan: PlanRecord, path: Path) -> None:
    """Save a plan as .dxf, in the coordinates and unit of its drawing, or else of its places."""
    sheet = _Sheet(plan)
    details = details_of(plan)
    places = details.place_table.places
    for row in MapView(plan).thinned_rows(MOST_PLACES).tolist():
        level = None if details.place_levels is None else details.place_levels[row]
        sheet.add_point("PLACES", places.xy[row], level)
        sheet.add_text(
            "PLACES",
            places.xy[row],
            level,
            short_place_name(id_of(places, row), name_of(places, row)),
        )
    for trip in trips_to_draw(plan):
        for leg in trip.legs:
            sheet.add_line("TRIPS", leg.path, leg.levels and leg.levels[0])

    for link in plan.existing:
        sheet.add_link("EXISTING", link)
    for link, label in zip(plan.links, link_labels(plan), strict=True):
        sheet.add_link("LINKS", link)
        text = f"{words.capitalised(words.device_of(plan, link))} {label}"
        if link.length:
            text += f", {words.distance(plan, link.length)}"
        for level in dict.fromkeys(link.levels or [None]):
            sheet.add_text("LABELS", np.mean([link.a, link.b], axis=0), level, text)
    extents(sheet.model, factor=1.1)
    sheet.document.saveas(path)
    if sheet.is_in_degrees:
        logging.getLogger("travelator").warning(
            "The drawing is in degrees of longitude and latitude, so it cannot be measured. "
            "For metres, give the places in a projected system."
        )


class _Sheet:
    """Among levels, each has layers of its own."""

    def __init__(self, plan: PlanRecord) -> None:
        self._details = details_of(plan)
        drawing = self._details.drawing
        has_own_system = drawing is not None and drawing.crs is not None
        self.is_in_degrees = self._details.projection.in_degrees and not has_own_system
        self.document = new("R2013", units=self._unit_code())
        self.model = self.document.modelspace()
        ends = [self._xy([link.a, link.b]) for link in plan.links]
        xy = np.concatenate([self._xy(self._details.place_table.places.xy), *ends])
        self._letter = (float(np.ptp(xy, axis=0).max()) or 1.0) / _LETTERS_ACROSS

    def add_link(self, layer: str, link: Link) -> None:
        """A line or, for an elevator, a circle."""
        a, b = self._xy([link.a, link.b]).tolist()
        for level in dict.fromkeys(link.levels or [None]):
            if a == b:
                self.model.add_circle(a, self._letter, dxfattribs=self._on(layer, level))
            else:
                self.model.add_line(a, b, dxfattribs=self._on(layer, level) | {"lineweight": 70})

    def add_line(self, layer: str, path: Sequence[Position], level: Level | None) -> None:
        self.model.add_lwpolyline(self._xy(path).tolist(), dxfattribs=self._on(layer, level))

    def add_point(self, layer: str, at: Floats, level: Level | None) -> None:
        self.model.add_point(
            self._xy(np.array([at]))[0].tolist(), dxfattribs=self._on(layer, level)
        )

    def add_text(self, layer: str, at: Floats, level: Level | None, text: str) -> None:
        written = self.model.add_text(
            _plain(text), height=self._letter, dxfattribs=self._on(layer, level)
        )
        above = self._xy(np.array([at]))[0] + (0, self._letter)
        written.set_placement(above.tolist(), align=TextEntityAlignment.BOTTOM_CENTER)

    def _on(self, layer: str, level: Level | None) -> Json:
        name = f"{OUR_LAYERS}{layer}"
        if level is not None:
            name += f"_LEVEL_{plain_level(level)}"
        if name not in self.document.layers:
            self.document.layers.add(name, color=_COLOUR_BY_LAYER[layer])
        return {"layer": name}

    def _xy(self, positions: Floats | Sequence[Position]) -> Floats:
        xy = np.array(positions, dtype=float)
        if xy.ndim == 1:
            return np.column_stack([xy, np.zeros(len(xy))])
        drawing = self._details.drawing
        crs = self._details.projection.crs
        if drawing is None:
            return xy
        if drawing.crs is not None and crs is not None:
            xy = convert(xy, crs, drawing.crs)
        return np.asarray(xy / drawing.unit_size)

    def _unit_code(self) -> int:
        """0 is no unit, as for degrees."""
        projection = self._details.projection
        drawing = self._details.drawing
        metres = projection.metres if drawing is None else drawing.metres
        if metres is None or self.is_in_degrees:
            return 0
        codes = (
            code
            for size, code in _CODE_BY_METRES.items()
            if math.isclose(size, metres, rel_tol=1e-7)
        )
        return next(codes, 0)


def _plain(text: str) -> str:
    """CAD programs act on %%, on a caret and on a backslash, so each gets a space after it."""
    return re.sub(r"%(?=[%<])|\^|\\", lambda match: f"{match[0]} ", text)
