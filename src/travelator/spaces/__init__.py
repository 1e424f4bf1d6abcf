"""Spaces: how people walk, and where links may end. Each has a file, and a line here."""

import importlib

from travelator.model.errors import InputError
from travelator.model.spaces import FloorPlan, Network, Plane, Space
from travelator.spaces.space import LoadedSpace

# Each module has a function `load`. It is imported only if it is needed, as some are slow to.
MODULE_BY_SPACE: dict[type, str] = {
    Plane: "travelator.spaces.plane",
    Network: "travelator.spaces.network",
    FloorPlan: "travelator.spaces.floor_plan",
}


def load_space(space: Space) -> LoadedSpace:
    """Read whatever files a space needs."""
    for kind, module in MODULE_BY_SPACE.items():
        if isinstance(space, kind):
            loaded: LoadedSpace = importlib.import_module(module).load(space)
            return loaded
    *others, last = (f"tv.{kind.__name__}" for kind in MODULE_BY_SPACE)
    raise InputError(f"The space is a {type(space).__name__}. Give {', '.join(others)} or {last}.")
