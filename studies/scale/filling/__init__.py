"""The simulated laboratory. These modules need Django set up on it."""
