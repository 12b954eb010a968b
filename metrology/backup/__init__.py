"""A whole laboratory in one file, and back. docs/backup.md gives the format."""
