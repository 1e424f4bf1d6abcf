"""Turn users' files into places, trips, sites, links and networks. Every format becomes a `Table` first."""
