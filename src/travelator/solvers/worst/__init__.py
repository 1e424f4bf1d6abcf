"""Solvers for the least worst trip. `search.py` is the exact engine."""
