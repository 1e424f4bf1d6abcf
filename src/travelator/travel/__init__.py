"""How long a trip takes.

From here up to `solve.py`, a position is a local point, and every time is the distance that
could be walked in it.
"""
