"""What a table's columns mean: coordinates, their system, weights, ids and the ends of trips."""
