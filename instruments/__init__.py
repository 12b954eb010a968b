"""Input and output without Django: file readers and simulators."""
