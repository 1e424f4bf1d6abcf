"""The command: it turns flags into one library call, and prints."""

from travelator.cli.commands import main

__all__ = ["main"]
