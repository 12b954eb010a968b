"""Simulated rigs with known truth, for the demo, the tests and the coverage study."""
