"""One link between two of some candidate nodes, for streets and floor plans alike."""
