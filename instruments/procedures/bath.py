"""Waiting for a stable bath: on its own, before another procedure, or at each point of a comparison."""

from collections import deque

from instruments.drivers.roles import Bath, Thermometer
from instruments.procedures.recording import File
from instruments.procedures.settings import number
from instruments.procedures.work import Procedure, Slot, Work
from methods.refusal import Refusal

INTERVAL, LONGEST, NEAR = 5.0, 4 * 3600.0, 0.2  # s, s, K
BATH = Slot("bath", "Bath", Bath, is_standard=False)
OPTIONAL_BATH = Slot("bath", "Bath to wait for first", Bath, required=False, is_standard=False)
REFERENCE = Slot("reference", "Reference thermometer", Thermometer, unit="°C")
STABILITY = (
    number("band", "Stable within", "K", 0.05, 0.001, 2),
    number("hold", "Stable for", "s", 300, 20, 7200),
)
SET_POINT = number("set_point", "Set point of the bath", "°C", None, -80, 300)
TEMPERING = (SET_POINT, *STABILITY)


def start(work: Work, *set_points: float) -> File:
    """Gives the log."""
    work.instrument("bath", Bath).prepare_bath(min(set_points), max(set_points))
    header = "Time (s),Set point (°C),Bath (°C)" + ",Reference (°C)" * ("reference" in work.instruments)
    work.recording.new_curve("Time (s)", "Temperature (°C)")
    return work.file("bath", header, is_log=True)


def stabilise(work: Work, celsius: float, log: File, since: float, done: float = 0.0) -> None:
    """Stable is what the reference thermometer finds so, if there is one."""
    bath, reference = work.instrument("bath", Bath), work.instruments.get("reference")
    bath.regulate(celsius)
    clock, recent = bath.clock, deque[tuple[float, float]]()
    began = clock.now()
    while (now := clock.now()) - began < LONGEST:
        readings = [bath.bath_temperature()]
        readings += [reference.temperature()] if isinstance(reference, Thermometer) else []
        log.row(round(now - since, 3), celsius, *readings)
        work.recording.plot(now - since, readings[-1])
        recent.append((now, readings[-1]))
        while max(one for _, one in recent) - min(one for _, one in recent) > work["band"] + 1e-9:
            recent.popleft()
        if abs(readings[0] - celsius) > NEAR:
            recent.clear()
        if (left := work["hold"] - (now - recent[0][0] if recent else 0)) <= 0:
            return
        work.report(done, f"Waiting for a stable {celsius:g} °C: now {readings[-1]:.3f} °C", left)
        work.wait_until(now + INTERVAL, clock)
    raise Refusal(f"The bath was not stable at {celsius:g} °C within {LONGEST / 3600:g} hours.")


def temper(work: Work) -> None:
    if "bath" in work.instruments:
        if "reference" in work.instruments:
            work.instrument("reference", Thermometer).prepare_thermometer()
        log = start(work, work["set_point"])
        stabilise(work, work["set_point"], log, work.instruments["bath"].clock.now())
        log.finish()


def watch(work: Work) -> None:
    """After each cycle, pulse, shot or point, before it counts."""
    if "bath" in work.instruments:
        now = work.instrument("bath", Bath).bath_temperature()
        if abs(now - work["set_point"]) > NEAR + work["band"]:
            raise Refusal(f"The bath has drifted to {now:g} °C.")


STABLE_BATH = Procedure(
    "stable-bath",
    "Stability of a bath",
    "Brings a bath to its set point, and logs it until it is stable.",
    gives="",
    slots=(BATH, Slot("reference", REFERENCE.label, Thermometer, required=False, unit="°C")),
    settings=TEMPERING,
    run=temper,
)
