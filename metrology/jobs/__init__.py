"""Background work that survives a killed worker: the row is the truth, and a message only its id."""
