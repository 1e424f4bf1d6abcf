"""Turning users' files into places, trips, sites, links and networks, in three steps.

`formats/` reads bytes into a `Table`. `columns/` works out what its columns mean. `readers/`
puts the two together, and builds the model's values.
"""
