"""The sessions in the reference liquids, brought to one temperature by each probe's Kn and Kp."""

from dataclasses import dataclass

import numpy as np

from methods.arrays import Array
from methods.case import Case
from methods.liquids import reference as liquids
from methods.outcome import Findings
from methods.refusal import Refusal, at
from methods.thermistor.bridge import Bridge
from methods.thermistor.probes import check_alike
from methods.thermistor.session import Session
from methods.uncertainty.quantity import Quantity

LEAST_SPAN = 0.2  # K between the sessions of one liquid, for Kp to be measured
LEAST_CONTRAST = 1.2  # between the references' conductivities
OFF_STATED = 0.3  # K
MEAN_HEATING = 0.6  # of the final rise, over a pulse of one time constant


@dataclass(frozen=True)
class References:
    """The matrices have a row a session and a column a probe."""

    names: list[str]
    conductivities: list[Quantity]
    sessions: list[Session]
    liquid: np.ndarray
    """Each session's index into `names`."""
    kn: Array
    kp: Array
    kp_slope: Array
    kp_fits: int
    """How many degrees of freedom Kp has taken. None measured: it is the bridge's own."""
    rise: Array
    correction: Array
    noise: Array
    """Of each probe's rise in one session, from its pulses."""
    faults: dict[int, tuple[str, str]]


def observe(
    case: Case, bridge: Bridge, temperature: float, wanted: list[int] | None, findings: Findings
) -> References:
    """`wanted` are the indexes of the probes that stood in the liquids; None means all."""
    conductivities, sessions, liquid, stated = _read(case, temperature)
    faults = {
        index: (status, f"{why} in {session.file.name}")
        for session in sessions
        for index, (status, why) in session.faults.items()
    }
    sound = [index for index in wanted or range(len(sessions[0].first)) if index not in faults]
    if not sound:
        index = (wanted or [0])[0]
        lowest = bridge.temperature_at_zero
        cold = f" The bridges read nothing below {lowest:g} °C." * bool(np.min(stated) <= lowest)
        raise Refusal(f"no probe can be calibrated. Of probe {index + 1}: {faults[index][1]}.{cold}")

    kn = bridge.counts(stated).sum() / np.array([session.first for session in sessions]).clip(1).sum(axis=0)
    kn[list(faults)] = 1.0
    if not 0.8 < (usual := float(np.median(kn[sound]))) < 1.25:
        raise Refusal(
            f"the probes start at {1 / usual:.0%} of the counts that the stated temperatures give. Check "
            "those, and counts_at_40."
        )
    rise, start = np.array([session.rise_and_start(bridge, kn) for session in sessions]).transpose(1, 0, 2)
    for session, said, shown in zip(sessions, stated, np.median(start[:, sound], axis=1), strict=True):
        if abs(shown - said) > OFF_STATED:
            message = (
                f"{session.file.name} is stated to be at {said:g} °C, and its probes start at {shown:.2f} °C."
            )
            findings.warn("temperature-differs", message)

    offset = start - temperature
    kp, kp_slope, kp_fits = _kp(bridge, rise, offset, liquid, sound, temperature)
    correction = (kp + kp_slope * (rise - rise.mean(axis=0))) * offset
    noise = np.sqrt(
        np.mean([s.pulse_noise(own) ** 2 / s.pulses for s, own in zip(sessions, rise, strict=True)], axis=0)
    )
    return References(
        names=list(conductivities),
        conductivities=list(conductivities.values()),
        sessions=sessions,
        liquid=liquid,
        kn=kn,
        kp=kp,
        kp_slope=kp_slope,
        kp_fits=kp_fits,
        rise=rise + correction,
        correction=correction,
        noise=noise,
        faults=faults,
    )


def _read(case: Case, temperature: float) -> tuple[dict[str, Quantity], list[Session], np.ndarray, Array]:
    conductivities: dict[str, Quantity] = {}
    sessions: list[Session] = []
    liquid, stated = [], []
    for entry in case.references:
        with at(f"reference {entry.name!r}"):
            conductivities[entry.name] = liquids.conductivity(entry, case.temperature)
            for file in entry.files():
                if twin := next((one for one in sessions if one.file.digest == file.digest), None):
                    raise Refusal(
                        f"{file.name} holds the same readings as {twin.file.name}. Give each session once."
                    )
                sessions.append(Session.of(file, case.inputs["counts_limit"]))
                check_alike(sessions[-1], len(sessions[0].first), sessions[0].duration, sessions[0].file.name)
                liquid.append(list(conductivities).index(entry.name))
                stated.append(entry["temperature"].value if entry.get("temperature") else temperature)
    values = [k.value for k in conductivities.values()]
    if len(values) < 2 or max(values) < LEAST_CONTRAST * min(values):
        raise Refusal(
            "offset and slope need two reference liquids whose conductivities differ by a fifth or more, "
            "such as water and 96 % ethanol."
        )
    return conductivities, sessions, np.array(liquid), np.array(stated)


def _kp(
    bridge: Bridge, rise: Array, offset: Array, liquid: np.ndarray, sound: list[int], temperature: float
) -> tuple[Array, Array, int]:
    """Kp at each probe's mean rise, and its slope in the rise. The paper pools it over the liquids."""
    level, measured = rise.mean(axis=0), []
    for rows in (liquid == one for one in np.unique(liquid)):
        if np.ptp(offset[rows][:, sound].mean(axis=1)) >= LEAST_SPAN:
            x = offset[rows] - offset[rows].mean(axis=0)
            weight = (x**2).sum(axis=0).clip(1e-12)
            measured.append((-(x * rise[rows]).sum(axis=0) / weight, rise[rows].mean(axis=0) - level, weight))
    if not measured:  # the rise follows the bridge's power, which falls as the thermistor warms
        warm = temperature + MEAN_HEATING * level.clip(0, 50)
        per_rise = np.log(bridge.power(warm - 0.5) / bridge.power(warm + 0.5))
        if bridge.straight:  # and a warm probe gives fewer counts a kelvin
            per_rise = 2 * per_rise
        return per_rise * level, per_rise, 0

    kp, above, weight = np.array(measured).transpose(1, 0, 2)
    if bridge.straight:
        return np.average(kp, axis=0, weights=weight), np.zeros_like(level), 1
    if len(measured) == 1 or np.ptp(above[:, sound].mean(axis=1)) < 0.05 * level[sound].mean():
        per_rise = kp.mean(axis=0) / (level + above.mean(axis=0)).clip(1e-6)
        return per_rise * level, per_rise, 1
    x = above - above.mean(axis=0)
    slope = (x * kp).sum(axis=0) / (x**2).sum(axis=0).clip(1e-12)
    return kp.mean(axis=0) - slope * above.mean(axis=0), slope, 2


def check_order(seen: References, rise: Array) -> None:
    k = np.array([seen.conductivities[liquid].value for liquid in seen.liquid])
    for better, poorer in np.argwhere((k[:, None] > 1.1 * k) & (rise[:, None] >= rise))[:1]:
        raise Refusal(
            f"the reference {seen.names[seen.liquid[better]]!r} conducts better than "
            f"{seen.names[seen.liquid[poorer]]!r}, yet the probes rise no less in "
            f"{seen.sessions[better].file.name} than in {seen.sessions[poorer].file.name}. Check that each "
            "liquid has its own files."
        )
