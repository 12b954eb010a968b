"""Readings from instruments: who may start, who owns an instrument, and what is kept."""
