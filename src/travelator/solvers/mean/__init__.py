"""Solvers for the least mean trip. `search.py` is the exact one for the plane."""
