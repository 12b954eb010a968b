"""Simulated instruments on loopback. They speak the drivers' commands, over each rig's physics."""
