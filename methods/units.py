"""What several methods measure, and the units that they share."""

KELVIN = 273.15
"""At 0 °C."""
MILLIMETRE, MILLIWATT, MM2_S = ("mm", -3), ("mW", -3), ("mm²/s", -6)
"""Handier units for forms, each with its power of ten."""

PROPERTY_UNITS = {
    "conductivity": "W/(m K)",
    "diffusivity": "m²/s",
    "specific_heat": "J/(kg K)",
    "water_content": "%",
}
PROPERTY_LABELS = {
    "conductivity": "Thermal conductivity",
    "diffusivity": "Thermal diffusivity",
    "specific_heat": "Specific heat",
    "water_content": "Water content",
}


def labels(*properties: str) -> dict[str, str]:
    return {key: PROPERTY_LABELS[key] for key in properties}
