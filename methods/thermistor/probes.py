"""A calibrated array: each probe's coefficients, and the curve that they share.

A probe's rise, corrected to the calibration's temperature, is level + slope·(Y − centre). Y is the rise of
the mean probe, and the shared curve gives 1/k in Y. So each probe has its own offset and slope in 1/k, and
the reference liquids' uncertainty is common to all.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from methods.arrays import Array
from methods.case import Case
from methods.refusal import Refusal
from methods.thermistor.bridge import Bridge
from methods.thermistor.session import Session
from methods.uncertainty.curve import Curve
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity

GOOD, RETIRED = "good", "retired"


@dataclass(frozen=True)
class Probe:
    status: str
    calibrated_in: str
    kn: float
    kp: float
    """By how much the rise falls for each kelvin of a warmer start."""
    kp_slope: float
    """Kp differs between liquids: this is its change with the rise."""
    level: Quantity
    slope: Quantity
    kp_is_measured: bool

    def kp_at(self, rise: float) -> float:
        return self.kp + self.kp_slope * (rise - self.level.value)


@dataclass(frozen=True)
class Scatter:
    sd: float
    dof: int


@dataclass(frozen=True)
class ProbeArray:
    probes: tuple[Probe, ...]
    curve: Curve
    centre: float
    curvature: Quantity | None
    """Zero, with the uncertainty of the curvature that two references cannot show."""
    of_probe: Scatter
    """Of one probe's rise in one session."""
    of_session: Scatter | None
    """Of what all probes share in one session. None where the calibration repeated none."""
    temperature: float
    duration: float
    references: tuple[dict[str, Any], ...]

    def column(self, name: str) -> Array:
        values = (getattr(probe, name) for probe in self.probes)
        return np.array([value.value if isinstance(value, Quantity) else value for value in values])

    def corrected(self, session: Session, bridge: Bridge) -> tuple[Array, Array, Array]:
        """Each probe's rise as at the calibration's temperature, the correction in that, and its start."""
        check_alike(session, len(self.probes), self.duration, "the calibration")
        rise, start = session.rise_and_start(bridge, self.column("kn"))
        kp = self.column("kp") + self.column("kp_slope") * (rise - self.column("level"))
        correction = kp * (start - self.temperature)
        return rise + correction, correction, start

    def mean_probes_rise(self, rise: Array) -> Array:
        return self.centre + (rise - self.column("level")) / self.column("slope")

    def resistivity(self, mean_rise: Quantity) -> Quantity:
        """1/k."""
        found = self.curve(mean_rise)
        if self.curvature is None:
            return found
        low, high = self.curve.values(np.array([self.curve.low, self.curve.high])).tolist()
        return found + self.curvature * ((found.value - low) * (high - found.value))

    def to_tree(self) -> dict[str, Any]:
        return vars(self) | {
            "probes": [vars(probe) for probe in self.probes],
            "curve": self.curve.to_tree(),
            "of_probe": vars(self.of_probe),
            "of_session": self.of_session and vars(self.of_session),
        }

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> "ProbeArray":
        return replace(
            cls(**tree),
            probes=tuple(Probe(**probe) for probe in tree["probes"]),
            curve=Curve.from_tree(tree["curve"]),
            of_probe=Scatter(**tree["of_probe"]),
            of_session=tree["of_session"] and Scatter(**tree["of_session"]),
        )


def check_alike(session: Session, count: int, duration: float, other: str) -> None:
    if len(session.first) != count:
        raise Refusal(f"{session.file.name}: it has {len(session.first)} probes, and {other} has {count}.")
    if abs(session.duration / duration - 1) > 0.02:
        raise Refusal(
            f"{session.file.name}: its pulses last {session.duration:g} s, and those of {other} "
            f"{duration:g} s."
        )


def indexes(numbers: list[int] | None, count: int) -> list[int]:
    if numbers and numbers[-1] > count:
        raise Refusal(f"there is no probe {numbers[-1]}: the array has {count} probes.")
    return [number - 1 for number in numbers or ()]


def warning_code(status: str) -> str:
    return "probe-saturated" if status == "saturated" else "probe-outlier"


def session_error(case: Case, key: str, scatter: Scatter | None) -> Quantity:
    if scatter is None:
        return Quantity.exact(0)
    label, ensemble = "Scatter of the reference sessions", f"{case.scope}/sessions"
    return Quantity.of(
        case.error(f"sessions/{key}", label, "K", scatter.sd, dof=scatter.dof, ensemble=ensemble)
    )


def kp_doubt() -> Quantity:
    label = "Kp, taken from the bridge and not measured"
    return Quantity.of(
        Input("thermistor:kp", 0.0, 0.5, label=label, unit="relative", link="Model of the bridge")
    )
