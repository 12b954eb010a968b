"""What a quality manager watches and decides: nonconformities, drift, control charts, comparisons."""
