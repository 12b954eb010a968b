"""The demo laboratory, filled through the same functions that the pages call."""
