"""Seeded fuzzing of what reads outside input: data files, lists, DCCs, case files and formulas."""
