"""The pages of review, of issued certificates, and of their settings."""
