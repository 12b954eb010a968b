"""The form of a run, built from its method's declaration."""
