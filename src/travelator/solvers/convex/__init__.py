"""The convex core: the best ends for trips whose routes are given, as one small cone program."""
