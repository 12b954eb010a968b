"""Measurements of the product itself: whether its intervals hold, and how fast it is."""
