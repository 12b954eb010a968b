"""A laboratory's own measurement model."""
