"""Pulses of a thermistor array, whose bridges a scanner reads one after another."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from instruments.drivers.roles import Scanner, Source
from instruments.procedures import bath, heater
from instruments.procedures.recording import File
from instruments.procedures.settings import number, whole
from instruments.procedures.work import Procedure, Slot, Work
from methods.arrays import Array
from methods.declaration import Field
from methods.refusal import Refusal
from methods.thermistor.maps import UNIT

INTERVAL, SCANS = 0.5, 13
TIMES = np.arange(SCANS) * INTERVAL
LONGEST_SCAN = 0.6 * INTERVAL  # a probe's first count is carried back over this much, at most
SUPPLY_TOLERANCE = 5e-4  # a 2400's own accuracy; in water, this much moves the conductivity by 1 %
_PATIENCE = 60.0  # s, for a scan that is overdue


def channels_of(typed: str) -> list[int]:
    """Probe 1 is on the first."""
    channels: list[int] = []
    for part in re.split(r"\s*[,;]\s*", typed.strip()):
        if not (span := re.fullmatch(r"([1-3][0-9]{2})(?:\s*[-–:]\s*([1-3][0-9]{2}))?", part)):
            raise Refusal(f"{part[:20]!r} is no channel or range of channels. Write them like 101-120, 201.")
        if int(span[2] or span[1]) < int(span[1]):
            raise Refusal(f"The range {part} must start with its lowest channel.")
        channels += range(int(span[1]), int(span[2] or span[1]) + 1)
    if len(set(channels)) < len(channels):
        raise Refusal("Name each channel once.")
    return channels


def at_common_times(times: Array, values: Array) -> Array:
    """By a cubic through the four nearest readings of each channel. Rows are scans, and columns channels."""
    found = np.zeros((SCANS, times.shape[1]))
    first = np.clip(np.arange(SCANS) - 2, 0, SCANS - 4)
    for own in range(4):
        weight = np.ones_like(found)
        for other in set(range(4)) - {own}:
            weight *= (TIMES[:, None] - times[first + other]) / (times[first + own] - times[first + other])
        found += weight * values[first + own]
    return found


def pulses(work: Work) -> None:
    scanner, source = work.instrument("scanner", Scanner), work.instrument("source", Source)
    source.prepare_voltage(work["bridge_voltage"], work["current_limit"], work["four_wires"])
    bath.temper(work)
    channels = channels_of(work["channels"])
    units = [sorted(unit) for unit in _units(work, scanner, channels)]
    for unit in units:
        scanner.prepare_scans(unit, SCANS, INTERVAL)
    file = work.file("session", "Pulse,Time (s)," + ",".join(f"Probe {n + 1}" for n in range(len(channels))))
    log = work.file("scans", "Unit,Pulse,Time (s),Channel,Voltage (V),Supply (V)", is_log=True)
    counts, total = np.empty((SCANS, len(channels))), len(units) * work["pulses"]
    period, due = SCANS * INTERVAL + work["rest"], work.clock.now()
    for done, (pulse, index) in enumerate(product(range(1, work["pulses"] + 1), range(len(units)))):
        step = f"Pulse {pulse} of {work['pulses']}" + f", unit {index + 1} of {len(units)}" * (len(units) > 1)
        work.report(done / total, step, (total - done) * period)
        if len(units) > 1:
            scanner.prepare_scans(units[index], SCANS, INTERVAL)
        due = work.wait_until(due) + period
        own = work["counts_per_volt"] * _pulse(work, units[index], log, (index + 1, pulse))
        counts[:, [channels.index(channel) for channel in units[index]]] = own
        bath.watch(work)
        if index == len(units) - 1:
            file.rows([pulse, time, *row] for time, row in zip(TIMES, counts.round(2).tolist(), strict=True))
        work.recording.new_curve("Time in the last pulse (s)", "Counts")
        for time, row in zip(TIMES.tolist(), own[:, :40].tolist(), strict=True):
            for count in row:
                work.recording.plot(time, count)
    log.finish()
    file.finish()


def _units(work: Work, scanner: Scanner, channels: list[int]) -> list[list[int]]:
    """A trial scan, with the bridges off, shows whether all can be read in time."""
    scanner.prepare_scans(sorted(channels), 1, INTERVAL)
    scanner.start_scans()
    seconds = _collect(work, scanner, sorted(channels), 1)[0][0, -1]
    if seconds <= LONGEST_SCAN:
        return [channels]
    if seconds * UNIT / len(channels) > LONGEST_SCAN:
        raise Refusal(
            f"The scanner takes {seconds:.2g} s for {len(channels)} channels. Even a unit of {UNIT} would "
            f"take more than {LONGEST_SCAN:g} s."
        )
    return [channels[first : first + UNIT] for first in range(0, len(channels), UNIT)]


def _pulse(work: Work, channels: list[int], log: File, numbers: tuple[int, int]) -> Array:
    scanner, source = work.instrument("scanner", Scanner), work.instrument("source", Source)
    source.on(work["bridge_voltage"])
    switched_on = work.clock.now()
    scanner.start_scans()
    delay = work.clock.now() - switched_on
    supplied = [source.output()[0]]  # a fault, if the bridges draw more than the limit
    powered = work.wait_until(switched_on + SCANS * INTERVAL) - switched_on
    supplied.append(source.output()[0])
    source.off()
    for found in supplied:
        if abs(found / work["bridge_voltage"] - 1) > SUPPLY_TOLERANCE:
            source.fail(f"gives {found:.5g} V, and the bridges need {work['bridge_voltage']:g} V.")
    times, volts = _collect(work, scanner, channels, SCANS)
    times += delay
    if times[0].max() > INTERVAL or times.max() > powered or powered > (SCANS + 1) * INTERVAL:
        raise Refusal("A pulse and its scans did not keep their times. The computer or the link is too slow.")
    rows = zip(times.ravel().round(4), channels * SCANS, volts.ravel(), strict=True)
    log.rows((*numbers, *row, supplied[-1]) for row in rows)
    return at_common_times(times, volts)


def _collect(work: Work, scanner: Scanner, channels: Sequence[int], scans: int) -> tuple[Array, Array]:
    deadline = work.clock.now() + _PATIENCE
    while scanner.readings_waiting() < scans * len(channels):
        if work.clock.now() > deadline:
            scanner.fail("does not finish its scan.")
        work.wait(0.2)
    times, found, volts = np.array(scanner.collect(scans * len(channels))).T.reshape(3, scans, -1)
    if (found != channels).any() or (np.diff(times, axis=0) <= 0).any():
        scanner.fail("sent other channels or times than it was asked for.")
    return times, volts


def _check(settings: Mapping[str, Any]) -> None:
    count, calibrated = len(channels_of(settings["channels"])), settings.get("probe_count")
    if calibrated not in (None, count):
        raise Refusal(f"These are {count} channels, and the array has {calibrated:g} probes.")


PULSES = Procedure(
    "thermistor-pulses",
    "Thermistor pulses",
    "Powers the bridges for 6 s at a time, and scans their outputs. A slow scanner reads ten probes a pulse.",
    gives="session",
    slots=(
        Slot("scanner", "Scanner", Scanner),
        Slot("source", "Supply of the bridges", Source),
        bath.OPTIONAL_BATH,
    ),
    settings=(
        Field(
            "channels",
            "Channels, from probe 1 on",
            "text",
            required=True,
            default="101-120, 201-220, 301-320",
        ),
        number("current_limit", "Limit of the current", "A", 0.9, 0.001, 1.05),
        whole("pulses", "Pulses", 23, 5, 200, "The evaluation drops the first two."),
        number("rest", "Rest between pulses", "s", 60, 30, 600, help="The probes must cool completely."),
        heater.FOUR_WIRES,
        *bath.TEMPERING,
    ),
    run=pulses,
    check=_check,
    of_run=("bridge_voltage", "probe_count"),
    settled=("channels", "rest", "four_wires"),
    of_item={"counts_per_volt": "scale in counts per volt"},
)
