"""A table as one of the model's values: places, trips, links, an area or streets."""
