"""Instruments through PyVISA, one file a model. They have met only the simulators."""
