"""What demand, devices, links, spaces and plans are, in the users' own units."""
