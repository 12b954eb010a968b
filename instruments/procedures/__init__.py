"""What is done with instruments to get a method's files. Procedures know roles, and no models."""
