"""The lists of assets and lots."""

from metrology.register.models import Asset, liquid_choices
from metrology.web.lists import Filter, List

ASSETS = List(
    "assets",
    "Name, serial number or location",
    [Filter.of("kind", "Kind", Asset.Kind.choices), Filter.of("status", "Status", Asset.Status.choices)],
    {"name": "name", "kind": "kind", "serial": "serial", "due": "due__last_day"},  # an app above keeps `due`
    "name",
    {
        **{key.capitalize(): key for key in ("name", "kind", "maker", "model")},
        "Serial number": "serial",
        **{key.capitalize(): key for key in ("firmware", "owner", "location", "status")},
        "Calibration interval (months)": "interval",
        "Valid through": "due.last_day",
        "Simulated": "simulated",
    },
)
LOTS = List(
    "lots",
    "Code, liquid or supplier",
    [Filter.of("liquid", "Liquid", liquid_choices().items())],
    {"code": "code", "liquid": "liquid", "expires": "expires"},
    "code",
    {
        "Lot code": "code",
        "Liquid": "liquid",
        "Water content (%)": "water_content",
        **{key.capitalize(): key for key in ("description", "supplier", "opened")},
        "Valid through": "expires",
        "Values": lambda lot: "; ".join(
            f"{one.label}{one.holds_at}: {one.text}" for one in lot.values.all() if not one.withdrawn
        ),
        "Simulated": "simulated",
    },
)
