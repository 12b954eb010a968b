"""Data files as people save them. Each gives the numbers of a clean file, or a refusal that says why."""
