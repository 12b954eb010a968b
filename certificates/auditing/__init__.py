"""What an auditor asks of the laboratory: the trail, a check of its integrity, and a pack to take away."""
