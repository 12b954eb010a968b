"""People work through the API while processes are killed and services taken away. docs/faults.md."""
