"""The commands that need a laboratory, a file each. Django is set up only once its folder is settled."""
