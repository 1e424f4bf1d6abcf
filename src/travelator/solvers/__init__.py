"""Deciding where links go. A solver takes a `Problem` and gives a `SearchResult`."""
