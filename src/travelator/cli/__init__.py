"""Turn flags into one library call, and print."""

from .commands import main

__all__ = ["main"]
