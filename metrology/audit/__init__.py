"""Who changed what, when and why, in a chain of hashes."""
