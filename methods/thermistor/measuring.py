"""One sample's conductivity, over its probes and sessions."""

import math
from dataclasses import dataclass

import numpy as np

from methods.arrays import Array
from methods.case import Case, Sample
from methods.fit_exhibits import judge_repeats
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.thermistor.bridge import Bridge
from methods.thermistor.probes import ProbeArray, kp_doubt, warning_code
from methods.thermistor.screening import screen
from methods.thermistor.session import Session
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, linearised
from methods.uncertainty.repeats import means_of_repeats

MOST_DISAGREEMENT = 0.05  # between the probes of one sample
RANGE = (0.1, 1.0)  # W/(m K): the paper's
MARGIN = 0.02  # of the references' conductivities
OFF_TEMPERATURE = 1.0  # K


@dataclass(frozen=True)
class Measured:
    name: str
    conductivity: Quantity
    sessions: list[Session]
    used: list[int]
    left_out: dict[int, str]
    """By the probe's index, its status."""
    by_probe: Array
    """Conductivities: a row a session, a column for each used probe."""
    of_pulse: float
    """The relative standard deviation of the conductivity from one pulse."""
    start: float
    rise: float


@dataclass(frozen=True)
class Unmeasured:
    """A sample none of whose probes can be used. It must not cost the other samples their results."""

    name: str
    sessions: list[Session]
    left_out: dict[int, str]

    @property
    def cause(self) -> tuple[str, str]:
        """The warning's code and message."""
        faults = ", ".join(
            f"probe {index + 1} is {status}" for index, status in list(self.left_out.items())[:10]
        )
        return warning_code(next(iter(self.left_out.values()))), f"{self.name} has no result: {faults}."


def measure(
    case: Case, sample: Sample, array: ProbeArray, bridge: Bridge, sessions: list[Session], findings: Findings
) -> Measured | Unmeasured:
    rise, correction, start = np.array([array.corrected(one, bridge) for one in sessions]).transpose(1, 0, 2)
    mean_rise = array.mean_probes_rise(rise)
    pulse = np.array([one.pulse_noise(own) for one, own in zip(sessions, rise, strict=True)])
    of_mean = pulse / np.sqrt([one.pulses for one in sessions])
    noise = np.maximum(of_mean, array.of_probe.sd) / array.column("slope")
    used, left_out = screen(case, sample, array, sessions, mean_rise, noise, findings)
    if not used:
        return Unmeasured(sample.name, sessions, left_out)
    mean_rise, noise, count = mean_rise[:, used], noise[:, used], len(used)

    # What the sessions share, and then each one's own part.
    over_sessions, slopes = mean_rise.mean(axis=0), []
    for index, own in zip(used, over_sessions, strict=True):
        probe, weight = array.probes[index], -1 / (count * array.probes[index].slope.value)
        slopes += [(probe.level, weight), (probe.slope, weight * (own - array.centre))]
    shared = linearised(0.0, slopes, "each probe's coefficients")
    shared += _between_probes(case, sample, mean_rise, noise)
    guessed = np.array([not array.probes[index].kp_is_measured for index in used])
    repeats = []
    for row, session in enumerate(sessions):
        own = float(mean_rise[row].mean()) + _session_errors(case, sample, array, session, noise[row])
        if guessed.any():
            own += kp_doubt() * float((correction[row, used] * guessed).mean())
        repeats.append([own])
    scatter = case.error(f"repeats/{sample.name}", f"{sample.name}: scatter between the sessions", "")
    resistivity = array.resistivity(shared + means_of_repeats(repeats, scatter)[0])

    _check_range(sample.name, array, resistivity.value, float(mean_rise.mean()), findings)
    k = 1 / resistivity
    by_probe = 1 / array.curve.values(mean_rise).clip(1e-3)
    judge_repeats(sample.name, "conductivity", by_probe.mean(axis=1).tolist(), findings, sample.name)
    if count > 1 and (spread := by_probe.mean(axis=0).std(ddof=1) / k.value) > MOST_DISAGREEMENT:
        message = (
            f"{sample.name}: its probes scatter by {spread:.0%}. Check that they all stand in this liquid."
        )
        findings.warn("poor-fit", message, sample.name)
    if (farthest := np.abs(start[:, used].mean(axis=1) - array.temperature).max()) > OFF_TEMPERATURE:
        message = (
            f"{sample.name}: a session starts {farthest:.1f} K from the calibration's "
            f"{array.temperature:g} °C."
        )
        findings.warn("temperature-differs", message, sample.name)
    of_pulse = math.sqrt(np.mean(pulse[:, used] ** 2)) * float(array.curve.slope(mean_rise.mean())) * k.value
    return Measured(
        name=sample.name,
        conductivity=case.terms.apply("conductivity", k),
        sessions=sessions,
        used=used,
        left_out=left_out,
        by_probe=by_probe,
        of_pulse=of_pulse,
        start=float(start[:, used].mean()),
        rise=float(mean_rise.mean()),
    )


def _between_probes(case: Case, sample: Sample, mean_rise: Array, noise: Array) -> Quantity | float:
    """Their scatter beyond the noise. It stays from session to session, and so averages over probes only."""
    sessions, probes = mean_rise.shape
    if probes == 1:
        return 0.0
    explained = float(np.mean(noise**2)) / sessions
    u = math.sqrt(max(mean_rise.mean(axis=0).var(ddof=1) - explained, 0) / probes)
    label = f"{sample.name}: scatter between the probes"
    return Quantity.of(case.error(f"between/{sample.name}", label, "K", u, dof=probes - 1))


def _session_errors(
    case: Case, sample: Sample, array: ProbeArray, session: Session, noise: Array
) -> Quantity:
    u = math.sqrt(np.sum(noise**2)) / len(noise)
    label = f"{sample.name}: scatter of the pulses in {session.file.name}"
    errors = Quantity.of(
        case.error(f"pulses/{sample.name}/{session.file.identity}", label, "K", u, dof=array.of_probe.dof)
    )
    if (common := array.of_session) is None:
        return errors
    identity = f"{session.file.identity}/session/{common.sd:.9g}"
    label = f"What all probes share in {session.file.name}"
    return errors + Quantity.of(
        Input(identity, 0.0, common.sd, common.dof, label=label, unit="K", link=case.link)
    )


def _check_range(name: str, array: ProbeArray, resistivity: float, rise: float, findings: Findings) -> None:
    high, low = (1 / array.curve.values(np.array([array.curve.low, array.curve.high]))).tolist()
    k = 1 / resistivity if resistivity > 0 and array.curve.slope(rise) > 0 else math.inf
    span = f"the references' {low:.3g} to {high:.3g} W/(m K)"
    if not min(low, RANGE[0]) <= k <= max(high, RANGE[1]):
        raise Refusal(
            f"its rise of {rise:.3g} K lies outside the method's range of 0.1 to 1 W/(m K), and far "
            f"outside {span}."
        )
    if not low * (1 - MARGIN) <= k <= high * (1 + MARGIN):
        findings.warn("extrapolated", f"{name}: its conductivity lies outside {span}.", name)
