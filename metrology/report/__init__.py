"""A result document as tables and plots, the same on the command line, the page and the certificate."""
