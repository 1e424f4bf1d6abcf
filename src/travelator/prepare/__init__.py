"""From a `Request` to an `Instance`: load, check, project and join. Each step returns a value."""
