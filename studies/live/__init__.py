"""A real laboratory on loopback, in a folder of its own: its processes, its servers, and its API."""
