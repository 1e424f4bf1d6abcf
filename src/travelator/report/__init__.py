"""A plan as text, JSON, a GIS layer, a table, a picture or a page."""
