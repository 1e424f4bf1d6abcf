"""A solution in the user's terms, and what can be worked out from it."""
