"""A piece of work, from its form to its frozen result."""
