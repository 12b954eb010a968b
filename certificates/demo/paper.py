"""The two sensors of Brionizio et al. 2017, with the measurements that the paper prints."""

from typing import Any

from certificates.demo.staff import Staff, ago
from methods.liquids.correlations import PUBLISHED
from metrology.register.models import Asset, Lot, OutsideCalibration, ReferenceValue

PAPER = "Brionizio et al. 2017"
# Table 1, by nominal water content: the Karl Fischer value and its U.
KARL_FISCHER = {0: (0.720, 0.004), 25: (25.5270, 0.2143), 50: (50.3596, 0.2862), 75: (75.1930, 0.1509)}
# Table 4's Q/ΔT in W/K. The paper prints no u for it: these are worked back from Table 7.
RATIOS = {
    "01": {
        0: (5.598e-3, 3.9e-5),
        25: (6.433e-3, 7.13e-5),
        50: (7.556e-3, 8.96e-5),
        75: (8.859e-3, 8.04e-5),
        100: (9.680e-3, 1e-4),
    },
    "02": {
        0: (5.715e-3, 8.5e-5),
        25: (6.692e-3, 7.39e-5),
        50: (7.704e-3, 8.66e-5),
        75: (8.754e-3, 1.08e-4),
        100: (10.102e-3, 1.51e-4),
    },
}
DIAMETER, POWER = {"01": 2.32e-3, "02": 2.08e-3}, {"01": 8e-3, "02": 6e-3}
REMARKS = (
    f"Readings from {PAPER}, Table 4; their uncertainties are worked back from its Table 7. "
    "The dates are the demo's."
)
NO_ROOM = "The readings are the paper's, and not of this room."
OWN_LIQUIDS = "As in the paper, the checks use the calibration liquids."


def fill(staff: Staff) -> None:
    lots = {water: _lot(staff, water) for water in PUBLISHED}
    for number in RATIOS:
        sensor = staff.register(
            Asset(name=f"Sensor {number}", kind="sensor", model="2 mm hot ball", serial=number, interval=12)
        )
        measured = staff.register(
            OutsideCalibration(
                asset=sensor, laboratory="Inmetro", number=f"{PAPER}, section 3", dated=ago(60)
            )
        )
        stated = {"value": DIAMETER[number], "U": 3e-5, "k": 2}
        diameter = staff.register(
            ReferenceValue(
                certificate=measured,
                quantity="diameter",
                statement=stated,
                kind="measured",
                source=f"{PAPER}, section 3",
                dated=ago(60),
            )
        )
        rows = {
            water: {"lot": lots[water].pk, "ratio": {"value": ratio, "u": u}, "power": POWER[number]}
            for water, (ratio, u) in RATIOS[number].items()
        }
        resolutions = {"conductivity_resolution": 0.001, "water_content_resolution": 0.1}
        common: dict[str, Any] = {
            "temperature": {"value": 20.0},
            "inputs": resolutions | {"power_limit": POWER[number], "diameter": {"register": diameter.pk}},
            "references": list(rows.values()),
        }
        checks = [rows[water] for water in (25, 50, 75)]
        as_published = common | {
            "nominal": True,
            "options": {"curve": "published", "budget": "published"},
            "samples": checks,
        }
        run = staff.record(
            "hot-ball",
            "calibration",
            50,
            as_published,
            item=sensor,
            remarks=f"Evaluated as published. {REMARKS}",
        )
        staff.certify(run, f"Issued to reproduce the paper. {OWN_LIQUIDS} {NO_ROOM}")

        calibration = staff.certify(
            staff.record("hot-ball", "calibration", 49, common, item=sensor, remarks=REMARKS),
            f"{NO_ROOM} The readings are those of the calibration before it, evaluated by the default curve.",
        )
        measurement = {
            "temperature": {"value": 20.0},
            "inputs": resolutions,
            "uses": {"sensor": calibration.pk},
            "samples": checks,
        }
        run = staff.record("hot-ball", "measurement", 48, measurement, item=sensor, remarks=REMARKS)
        if number == "01":
            staff.certify(run, f"{OWN_LIQUIDS} {NO_ROOM}")
        else:
            staff.submit(run)


def _lot(staff: Staff, water: int) -> Lot:
    lot = staff.register(
        Lot(code=f"EW-{water:03}", liquid="ethanol-water", water_content=water, description=f"As in {PAPER}")
    )
    mean, u = PUBLISHED[water]
    values = [
        ReferenceValue(
            quantity="conductivity",
            statement={"value": mean, "u": u},
            temperature=20,
            kind="literature",
            source=f"{PAPER}, Table 3",
        )
    ]
    if water in KARL_FISCHER:
        statement = dict(zip(("value", "U", "k"), (*KARL_FISCHER[water], 2), strict=True))
        values.append(
            ReferenceValue(
                quantity="water_content",
                statement=statement,
                kind="measured",
                source=f"Inmetro, in {PAPER}, Table 1",
            )
        )
    for value in values:
        value.lot, value.dated = lot, ago(60)
        staff.register(value)
    return lot
