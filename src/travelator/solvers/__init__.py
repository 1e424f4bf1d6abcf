"""Decide where links go. Solvers see plain arrays, and every time is a distance walked."""
