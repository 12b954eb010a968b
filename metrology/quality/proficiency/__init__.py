"""Proficiency tests and comparisons with other laboratories."""
