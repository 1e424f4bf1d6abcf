"""Paths as users type them."""

import os
from pathlib import Path


def user_path(name: str | os.PathLike[str]) -> Path:
    """`~/gates.csv` is in the home folder, and `~gates.csv` is just a name."""
    path = Path(name)
    if len(path.parts) == 1 and path.name != "~":
        return path
    return Path(os.path.expanduser(path))
