"""Check a problem, convert its coordinates and units, pick a solver, and build the plan."""
