"""The layout solver: choose many links among candidates, within a budget. Start at `search.py`."""
