"""The Digital Calibration Certificate of PTB, version 3.3.0."""
