"""From a map as it was drawn to the ground that is walked. Importing these imports Shapely.

All lengths are local: metres, or plain numbers. Whatever is joined, left out or assumed is counted,
so that the summary can say so.
"""
