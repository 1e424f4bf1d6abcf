"""Turn streets and buildings into graphs that people walk on."""
