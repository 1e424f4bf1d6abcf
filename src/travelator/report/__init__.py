"""Turn a plan into text, JSON, a GIS layer, a table, a picture or a page."""
