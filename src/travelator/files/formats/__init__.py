"""Bytes to a `Table`. Each format has a file here, and a line in `registry.py`."""
