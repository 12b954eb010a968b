"""What a list's search box finds, and the index that makes it quick."""
