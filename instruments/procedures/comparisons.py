"""The points of a comparison: a thermometer against a reference, and a source against two multimeters."""

from collections.abc import Callable
from statistics import fmean

from instruments.drivers.roles import Meter, Source, Thermometer
from instruments.procedures import bath, heater
from instruments.procedures.recording import File
from instruments.procedures.settings import number, points, rising, steps, whole
from instruments.procedures.work import Procedure, Slot, Work

SETTLING = 5.0  # s, after a change of power
READINGS = whole("readings", "Readings at each point", 10, 1, 600, "One a second. A point is their mean.")


def thermometers(work: Work) -> None:
    item, reference = (work.instrument(key, Thermometer) for key in ("thermometer", "reference"))
    item.prepare_thermometer()
    reference.prepare_thermometer()
    set_points, began = steps(work.settings), work.clock.now()
    bath_log, header = bath.start(work, *set_points), f"Indication ({item.unit}),Reference (°C)"
    table, log = work.file("points", header), work.file("readings", f"Time (s),{header}", is_log=True)
    for index, celsius in enumerate(set_points):
        bath.stabilise(work, celsius, bath_log, began, index / len(set_points))
        left = (len(set_points) - index - 1) * (work.clock.now() - began) / (index + 1)
        work.report(index / len(set_points), f"Reading at {celsius:g} °C", left + work["readings"])
        table.row(*_means(work, log, began, lambda: (item.temperature(), reference.temperature())))
    for file in (bath_log, log, table):
        file.finish()


def power(work: Work) -> None:
    volts, amperes = (work.instrument(key, Meter) for key in ("voltmeter", "ammeter"))
    volts.prepare_volts()
    amperes.prepare_amperes()
    load, began = heater.Heater(work, work["last"]), work.clock.now()
    header = "Indication (W),Voltage (V),Current (A)"
    table, log = work.file("points", header), work.file("readings", f"Time (s),{header}", is_log=True)
    work.recording.new_curve("Indication (mW)", "Correction (µW)")
    for index, watts in enumerate(steps(work.settings)):
        left = (work["points"] - index) * (SETTLING + work["readings"])
        work.report(index / work["points"], f"Reading at {1e3 * watts:.3g} mW", left)
        load.on(watts)
        work.wait(SETTLING)
        found = _means(work, log, began, lambda: (load.watts(), volts.reading(), amperes.reading()))
        table.row(*found)
        work.recording.plot(1e3 * found[0], 1e6 * (found[1] * found[2] - found[0]))
    load.off()
    log.finish()
    table.finish()


def _means(work: Work, log: File, began: float, read: Callable[[], tuple[float, ...]]) -> list[float]:
    rows = []
    for _ in range(work["readings"]):
        now = work.clock.now()
        rows.append(read())
        log.row(round(now - began, 3), *rows[-1])
        work.wait_until(now + 1)
    return [fmean(column) for column in zip(*rows, strict=True)]


THERMOMETER_COMPARISON = Procedure(
    "thermometer-comparison",
    "Comparison of thermometers",
    "Steps a bath through its set points, and reads both thermometers once it is stable at each.",
    gives="points",
    slots=(
        bath.REFERENCE,
        Slot("thermometer", "Readout of the item", Thermometer, is_standard=False),
        bath.BATH,
    ),
    settings=(
        number("first", "Lowest set point", "°C", 15, -80, 300),
        number("last", "Highest set point", "°C", 30, -80, 300),
        points(2, 7),
        READINGS,
        *bath.STABILITY,
    ),
    run=thermometers,
    check=rising,
)
POWER_CHECK = Procedure(
    "power-check",
    "Check of the heater's power",
    "Steps the source through its powers, and reads a voltmeter and an ammeter at each.",
    gives="points",
    slots=(
        Slot("source", "Source", Source, is_standard=False),
        Slot("voltmeter", "Voltmeter", Meter),
        Slot("ammeter", "Ammeter", Meter),
    ),
    settings=(*heater.powers(2, 7), READINGS, heater.FOUR_WIRES),
    run=power,
    of_item=heater.RESISTANCE,
    check=rising,
)
