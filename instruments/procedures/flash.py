"""Shots of a laser flash. Someone fires the laser; the digitiser waits for its trigger."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from instruments.drivers.roles import Capture, Digitiser
from instruments.procedures import bath
from instruments.procedures.settings import number, whole
from instruments.procedures.work import Procedure, Slot, Work
from methods.refusal import Refusal

LONGEST_WAIT = 900.0


def shots(work: Work) -> None:
    digitiser = work.instrument("digitiser", Digitiser)
    digitiser.prepare_capture(Capture(*(work[field.name] for field in fields(Capture))))
    bath.temper(work)
    per_kelvin, count = work.settings.get("sensitivity"), work["shots"]
    for shot in range(count):
        left = (count - shot) * (work["rest"] + work["seconds"]) - work["rest"]
        if shot:
            work.report(shot / count, f"Resting before shot {shot + 1} of {count}", left + work["rest"])
            work.wait(work["rest"])
        digitiser.arm()
        _wait_for(work, digitiser.is_armed, "The digitiser does not arm.")
        work.report(shot / count, f"Armed. Fire the laser for shot {shot + 1} of {count}", left)
        _wait_for(
            work, digitiser.has_captured, "No trigger came within 15 minutes. Check its channel and level."
        )
        time, volts = digitiser.trace()
        bath.watch(work)
        header = "Time (s),Detector (V),Temperature rise (K)" if per_kelvin else "Time (s),Voltage (V)"
        file = work.file(f"shot-{shot + 1}", header)
        file.rows(zip(time, volts, *([volts / per_kelvin] if per_kelvin else []), strict=True))
        file.finish()
        work.recording.new_curve("Time (ms)", "Voltage (V)")
        for point in zip((1e3 * time).tolist(), volts.tolist(), strict=True):
            work.recording.plot(*point)


def _wait_for(work: Work, condition: Callable[[], bool], otherwise: str) -> None:
    deadline = work.clock.now() + LONGEST_WAIT
    while not condition():
        if work.clock.now() > deadline:
            raise Refusal(otherwise)
        work.wait(0.2)


def _check(settings: Mapping[str, Any]) -> None:
    if settings["lowest"] >= settings["highest"]:
        raise Refusal("The lowest voltage must lie below the highest.")


SHOTS = Procedure(
    "flash-capture",
    "Flash capture",
    "Arms the digitiser for each shot, and takes its trace once you have fired the laser.",
    gives="flash",
    slots=(Slot("digitiser", "Digitiser", Digitiser), bath.OPTIONAL_BATH),
    settings=(
        whole("shots", "Shots", 3, 1, 50),
        number("rest", "Rest between shots", "s", 60, 0, 3600),
        whole("channel", "Channel of the detector", 1, 1, 4),
        number("lowest", "Lowest voltage", "V", -0.1, -40, 40),
        number("highest", "Highest voltage", "V", 0.7, -40, 40),
        number(
            "sensitivity",
            "Sensitivity of the detector",
            "V/K",
            None,
            1e-6,
            100,
            form_unit=("mV/K", -3),
            help="Optional. Only the check for convection needs kelvin.",
        ),
        whole("trigger_channel", "Channel of the trigger", 2, 1, 4),
        number("trigger_level", "Level of the trigger", "V", 1, -40, 40),
        number("seconds", "Length of a trace", "s", 0.6, 1e-3, 100, help="A tenth lies before the trigger."),
        whole("points", "Points in a trace", 2500, 100, 250_000),
        *bath.TEMPERING,
    ),
    run=shots,
    check=_check,
)
