"""Each method from its instruments to its certificate. The cell takes its truth from the lot."""

import io

from pypdf import PdfReader

from instruments.simulators.thermistor import ThermistorArray
from instruments.simulators.thermoelectric import Peltier
from methods.catalogue import METHODS
from metrology.register import files
from metrology.web.fields import typed as as_typed
from tests.laboratory import quantity

BALL = {"thermometer": "thermometer", "source": "source"}
TRUTH = {"conductivity": 0.35, "density": 1100, "specific_heat": 3000}


def lot(lab, code, celsius=20, **values):
    found = lab.lot(code, "", liquid="other")
    for key, value in values.items():
        lab.lot_value(found, key, quantity("statement", value, value / 1000), temperature=celsius)
    return found.pk


def certified(wired, run, instrument):
    """Only the simulators' own answer says that they are simulated: the register does not."""
    result = wired.evaluate(run).result.document
    found = result["samples"]["sample"]["conductivity"]
    assert abs(found["value"] - TRUTH["conductivity"]) < found["U"] < 0.02 * found["value"]
    assert result["warnings"] == []
    pages = PdfReader(io.BytesIO(files.content(wired.lab.certify(run).pdf))).pages
    texts = [page.extract_text() for page in pages]
    assert all("SIMULATED DATA" in page for page in texts)
    assert instrument in " ".join(texts)


def test_hot_ball(lab, wired):
    item = {"item": lab.asset(heater_resistance=100).pk}
    thermometer = wired.draft(
        "comparison/calibration", item | quantity("inputs-reference_correction", 0, 0.005)
    )
    instruments = {key: key for key in ("thermometer", "reference", "bath")}
    wired.acquire(thermometer, "thermometer-comparison", "calibration-points", instruments, points=4, hold=30)
    power = wired.draft("comparison/calibration", item | quantity("inputs-current_gain", 0, 3e-4))
    wired.acquire(
        power, "power-check", "calibration-points", {key: key for key in ("source", "voltmeter", "ammeter")}
    )
    for run in (thermometer, power):
        lab.certify(wired.evaluate(run))

    typed = item | {"uses-thermometer": thermometer.pk, "uses-power": power.pk}
    typed |= {f"references-{n}-lot": lot(lab, f"R{n}", conductivity=0.2 + 0.08 * n) for n in range(5)}
    run = wired.draft(
        "hot-ball/calibration", typed | {"samples": 0, "samples-0-lot": lot(lab, "sample", **TRUTH)}
    )
    for target in (*(f"references-{n}-files" for n in range(5)), "samples-0-files"):
        wired.acquire(run, "hot-ball-cycles", target, BALL, cycles=1, rest=10)
    certified(wired, run, "SIM103")


def test_thermistor_array(lab, wired):
    item = lab.asset("Array", "array", counts_per_volt=ThermistorArray.counts_per_volt())
    typed = {"item": item.pk, "samples": 0, "samples-0-lot": lot(lab, "sample", 40, **TRUTH)}
    typed |= {
        f"references-{n}-lot": lot(lab, f"R{n}", 40, conductivity=k) for n, k in enumerate((0.18, 0.3, 0.6))
    }
    run = wired.draft("thermistor/calibration", typed, 40)
    for target in (*(f"references-{n}-files" for n in (0, 1, 2, 0, 1, 2)), "inputs-files"):
        wired.acquire(run, "thermistor-pulses", target, {"scanner": "scanner", "source": "supply"}, pulses=6)
    certified(wired, run, "SIM201")


def test_laser_flash(lab, wired):
    typed = {"item": lab.asset("Disk", "disk").pk, "samples": 0, "samples-0-lot": lot(lab, "sample", **TRUTH)}
    disk = {"mass": 73.22, "diameter": 6.5, "thickness": 0.247, "specific_heat": 385, "diffusivity": 116}
    for key, value in disk.items():
        typed |= quantity(f"inputs-disk_{key}", value, value / 1000)
    run = wired.draft("laser-flash/calibration", typed | quantity("inputs-pulse_length", 0.822, 0.02))
    for target in ("calibration-blank", "samples-0-files"):
        wired.acquire(run, "flash-capture", target, {"digitiser": "digitiser"}, shots=2)
    certified(wired, run, "SIM301")


def test_thermoelectric(lab, wired):
    typed = {
        "item": lab.asset("Module", "module").pk,
        "samples": 0,
        "samples-0-lot": lot(lab, "sample", **TRUTH),
    }
    for field in (field for field in METHODS["thermoelectric"].inputs if field.calibrates):
        value = as_typed(Peltier().constants[field.key], (field.form_unit or ("", 0))[1])
        typed |= quantity(f"inputs-{field.key}", value, "", "exact")
    run = wired.draft("thermoelectric/calibration", typed | quantity("samples-0-depth", 2.4, 0.02))
    for target in ("calibration-suspended", "calibration-mounted", "samples-0-files"):
        wired.acquire(run, "frequency-sweep", target, {"analyser": "analyser"})
    certified(wired, run, "Simulated impedance analyser")
