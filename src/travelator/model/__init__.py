"""The public value types, in the users' own coordinates and units."""
