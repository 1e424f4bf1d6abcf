"""Find the worst trip for given links. Every time here is a distance walked."""
