"""The searches for the slowest trip under given links. `finder.py` chooses among them."""
