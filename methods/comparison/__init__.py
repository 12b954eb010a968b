"""Calibration of a thermometer, thermistor or heater by comparison with a reference."""
