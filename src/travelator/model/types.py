"""Names for the arrays and scalars that every layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]  # for large tables, where speed counts and digits less
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

# Cells of one kind, which only the file knows: numbers, text, bytes or a mixture.
Column: TypeAlias = NDArray[Any]

# The user's position: x and y, or one number on a line.
Position: TypeAlias = tuple[float, float] | float

# The engine's position is one scalar: complex in the plane, real on a line, and a node's number
# on a graph. An array of them has the dtype that goes with its space.
Point: TypeAlias = complex
Points: TypeAlias = NDArray[Any]

# A bare number, or text with a unit such as "200m".
Amount: TypeAlias = float | str

# A Shapely geometry, and an array of them. Shapely ships no types.
Shape: TypeAlias = Any
Shapes: TypeAlias = NDArray[Any]

# What users hand in. These are checked at the door, and inner code never sees them.
CrsLike: TypeAlias = Any  # whatever pyproj takes
TableLike: TypeAlias = Any  # a path, an open file, a data frame, or geometries
PlacesLike: TypeAlias = Any  # `Places`, an array of coordinates, or a `TableLike`
LinksLike: TypeAlias = Any  # a link, a plan, a saved plan, a line layer, or a list of those

NetworkxGraph: TypeAlias = Any  # NetworkX is optional, and ships no types

# A place's id as the user gave it, or its row number.
PlaceId: TypeAlias = Any

# A JSON object.
Json: TypeAlias = dict[str, Any]

# Stands in for a divisor that may be zero.
TINY = 1e-300
