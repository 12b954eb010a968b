"""Assets, lots, their reference values, outside calibrations, and stored files."""
