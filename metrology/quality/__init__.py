"""What the quality manager sets beforehand."""
