"""Frequency sweeps, point by point and from the top, so that a stopped one keeps the most."""

import numpy as np

from instruments.drivers.roles import Analyser
from instruments.procedures import bath
from instruments.procedures.settings import number, points, rising, whole
from instruments.procedures.work import Procedure, Slot, Work


def sweeps(work: Work) -> None:
    analyser = work.instrument("analyser", Analyser)
    bath.temper(work)
    analyser.prepare_sweep(work["amplitude"], work["integration"])
    frequencies = np.geomspace(work["last"], work["first"], work["points"]).tolist()
    durations = [max(1 / frequency, work["integration"]) for frequency in frequencies]
    total = left = work["sweeps"] * sum(durations)
    work.recording.new_curve("Z' (Ω)", "−Z'' (Ω)")
    for sweep in range(1, work["sweeps"] + 1):
        file = work.file(f"spectrum-{sweep}", "Frequency (Hz),Z' (Ω),Z'' (Ω)")
        for frequency, duration in zip(frequencies, durations, strict=True):
            work.report(1 - left / total, f"Sweep {sweep} of {work['sweeps']}: {frequency:.3g} Hz", left)
            stated, z = analyser.impedance(frequency)
            bath.watch(work)
            file.row(stated, z.real, z.imag)
            work.recording.plot(z.real, -z.imag)
            left -= duration
        file.finish()


SWEEPS = Procedure(
    "frequency-sweep",
    "Frequency sweep",
    "Measures the module's impedance from the highest frequency down. A point takes at least one period.",
    gives="spectrum",
    slots=(Slot("analyser", "Impedance analyser", Analyser), bath.OPTIONAL_BATH),
    settings=(
        whole("sweeps", "Sweeps", 1, 1, 20),
        number("first", "Lowest frequency", "Hz", 0.002, 1e-4, 1e6),
        number("last", "Highest frequency", "Hz", 1e5, 1e-4, 1e6),
        points(15, 50),
        number("amplitude", "Amplitude", "V", 0.05, 0.005, 0.5, form_unit=("mV", -3)),
        number("integration", "Integration time", "s", 2, 0.01, 1000),
        *bath.TEMPERING,
    ),
    run=sweeps,
    check=rising,
)
