"""The REST API. It fills in the pages' own forms and calls their functions, and so holds no rules."""
