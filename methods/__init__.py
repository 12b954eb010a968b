"""Numbers in, numbers out: uncertainty, reference liquids, and a package for each method."""
