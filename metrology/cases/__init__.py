"""Case files: one evaluation stated in full. Runs in the laboratory are turned into the same form."""
