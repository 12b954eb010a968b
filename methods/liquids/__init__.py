"""Reference liquids: published values, each with its source, its range and its uncertainty."""
