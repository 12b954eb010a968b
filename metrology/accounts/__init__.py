"""People, their roles, and the laboratory's own settings."""
