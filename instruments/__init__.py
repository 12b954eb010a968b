"""Input and output without Django: file readers, drivers, procedures and simulators."""
