"""Nonconformities: which work a fault touched, how far each result moves, and what was decided."""
