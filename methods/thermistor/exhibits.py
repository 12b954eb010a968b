"""The summary, maps, tables and plots of a thermistor evaluation."""

import math
from typing import Any

import numpy as np

from methods.case import Case
from methods.fit_exhibits import thinned
from methods.outcome import Findings, Plot, Series, Table
from methods.thermistor import maps, resistances
from methods.thermistor.bridge import Bridge
from methods.thermistor.measuring import Measured, Unmeasured
from methods.thermistor.probes import GOOD, ProbeArray
from methods.thermistor.references import References
from methods.thermistor.session import Session
from methods.uncertainty.covariance import standard_uncertainty

PLOTTED_LIQUIDS, PLOTTED_PROBES = 8, 10
USUAL_DIAMETER = 0.002


def summary(case: Case, array: ProbeArray, bridge: Bridge) -> dict[str, Any]:
    """Kpf and ΔT0 are those of eq 9 and 10, from the two outer references."""
    curve = array.curve
    low, high = curve.values(np.array([curve.low, curve.high])).tolist()
    per_resistivity = (curve.high - curve.low) / (high - low)
    radius = (case.inputs.get("shell_diameter") or USUAL_DIAMETER) / 2
    ideal = float(bridge.power(array.temperature)) / (4 * math.pi * radius)  # eq 7
    shared = {
        "delta_t0": curve.high - per_resistivity * high,
        "kpf": per_resistivity / ideal,
        "radius": radius,
    }
    probes = []
    for number, probe in enumerate(array.probes, start=1):
        level, slope = probe.level.value, probe.slope.value
        own = {
            "kn": probe.kn,
            "kp": probe.kp,
            "kk": array.centre / level,
            "offset": level + slope * (shared["delta_t0"] - array.centre),
            "slope": slope * per_resistivity,
        }
        known = own if probe.status == GOOD else dict.fromkeys(own)
        probes.append(
            {"probe": number, "status": probe.status, "calibrated_in": probe.calibrated_in, **known}
        )
    equation = f"1/k = {curve.basis.text('Y')}; Y is the mean probe's rise in K, k is in W/(m K)"
    return shared | {"curve": curve.summary() | {"equation": equation, "range_unit": "K"}, "probes": probes}


def show_calibration(
    case: Case, array: ProbeArray, found: dict[str, Any], seen: References | None, findings: Findings
) -> None:
    findings.tables.append(maps.of_calibration(found["probes"], _changes(case)))
    keys = ("probe", "status", "kn", "kp", "kk", "offset", "slope", "calibrated_in")
    columns = [("Probe", "d"), ("Status", ""), ("Kn", ".5f"), ("Kp", ".4f"), ("Kk", ".5f")]
    columns += [("Offset (K)", ".4f"), ("Slope (W/m)", ".5f"), ("From", "")]
    note = (
        f"A probe's rise is its offset plus its slope times 1/k, but for the shared curvature. Shared: ΔT0 = "
        f"{found['delta_t0']:.4f} K, and Kpf = {found['kpf']:.5f} for a radius of {1e3 * found['radius']:g} "
        "mm, which cancels."
    )
    findings.tables.append(
        Table(
            "Coefficients of each probe",
            columns,
            [[one[key] for key in keys] for one in found["probes"]],
            note,
        )
    )
    if seen is None:
        return
    sound = [
        index
        for index, probe in enumerate(array.probes)
        if probe.status == GOOD and probe.calibrated_in == case.link
    ]
    for liquid, name in enumerate(seen.names[:PLOTTED_LIQUIDS]):
        findings.plots.append(
            _thermogram(name, seen.sessions[int(np.argmax(seen.liquid == liquid))], sound, {})
        )
    _note_spikes(seen.sessions, findings)
    if not seen.kp_fits:
        findings.notes.append(
            "No liquid was measured at two temperatures, so Kp is taken from the bridge's power."
        )


def _changes(case: Case) -> str:
    if "base" not in case.uses:
        return ""
    done = [
        f"{verb} probe(s) {', '.join(map(str, numbers))}"
        for key, verb in (("retire", "retires"), ("recalibrate", "recalibrates"))
        if (numbers := case.calibration.get(key))
    ]
    return (
        f" This revises {case.uses['base'].name}: it {' and '.join(done)}. All else is as calibrated there."
    )


def show(case: Case, array: ProbeArray, tried: list[Measured | Unmeasured], findings: Findings) -> None:
    measured = [one for one in tried if isinstance(one, Measured)]
    findings.notes.append(
        "Eq 12 is applied as published: one line from counts to temperature, and one factor Kk a probe."
        if case.options["calibration"] == "published"
        else "Unlike the paper, counts follow the exact bridge, and each probe has its own offset and slope."
    )
    known = [(one["name"], one["conductivity"], one["rise"], one["sessions"]) for one in array.references]
    columns = [
        ("Reference", ""),
        ("k (W/(m K))", ".4f"),
        ("u(k)", ".4f"),
        ("Mean rise (K)", ".4f"),
        ("Sessions", "d"),
    ]
    rows = [[name, k.value, standard_uncertainty(k), rise, sessions] for name, k, rise, sessions in known]
    findings.tables.append(Table("Reference liquids of the calibration", columns, rows))
    findings.plots.insert(0, _curve(array, measured))
    liquids = {name: k.value for name, k, *_ in known} | {
        one.name: one.conductivity.value for one in measured
    }
    findings.tables += filter(None, [resistances.table(case, liquids)])
    if not measured:
        return
    findings.notes.append(f"Kp brings each session to the calibration's {array.temperature:g} °C.")
    if array.of_session is None:
        findings.notes.append(
            "The calibration has no spare session, so what changes between sessions is counted only where a "
            "sample has several."
        )
    together: dict[tuple[str, ...], list[Measured | Unmeasured]] = {}
    for one in tried:
        together.setdefault(tuple(session.file.name for session in one.sessions), []).append(one)
    findings.tables += [
        maps.of_samples(files, samples, len(array.probes)) for files, samples in together.items()
    ]
    findings.tables.append(_errors(measured))
    findings.plots += [
        _thermogram(one.name, one.sessions[0], one.used, one.left_out) for one in measured[:PLOTTED_LIQUIDS]
    ]
    _note_spikes([session for one in measured for session in one.sessions], findings)


def _errors(measured: list[Measured]) -> Table:
    def relative(values: np.ndarray) -> float | None:
        return float(values.std(ddof=1) / values.mean()) if values.size > 1 else None

    rows = [
        [
            one.name,
            len(one.used),
            len(one.sessions),
            one.start,
            one.of_pulse,
            relative(one.by_probe.ravel()),
            relative(one.by_probe.mean(axis=0)),
            relative(one.by_probe.mean(axis=1)),
        ]
        for one in measured
    ]
    levels = ("One pulse", "One probe, one session", "One probe, all sessions", "All probes, one session")
    columns = [
        ("Sample", ""),
        ("Probes", "d"),
        ("Sessions", "d"),
        ("Start (°C)", ".2f"),
        *((title, ".2%") for title in levels),
    ]
    note = (
        "Relative standard deviations of the conductivity at each level of averaging, as in the "
        "paper's Table 1."
    )
    return Table("Errors over pulses, probes and sessions", columns, rows, note)


def _curve(array: ProbeArray, measured: list[Measured]) -> Plot:
    grid = np.linspace(array.curve.low, array.curve.high, 60)
    rises, known = ([one[key] for one in array.references] for key in ("rise", "conductivity"))
    series = [
        Series("Curve", grid.tolist(), (1 / array.curve.values(grid)).tolist()),
        Series(
            "References ± 2u",
            rises,
            [k.value for k in known],
            "points",
            [2 * standard_uncertainty(k) for k in known],
        ),
    ]
    if found := [one.conductivity.value for one in measured]:
        series.append(Series("Samples", [one.rise for one in measured], found, "marks"))
    return Plot("Shared curve", "Rise of the mean probe (K)", "k (W/(m K))", series)


def _thermogram(name: str, session: Session, used: list[int], left_out: dict[int, str]) -> Plot:
    labels = dict.fromkeys(used[:PLOTTED_PROBES], "Probes in use")
    labels |= {index: f"Probe {index + 1}, {status}" for index, status in list(left_out.items())[:5]}
    rise = session.thermogram - session.thermogram[0]
    series = [thinned(label, session.time, rise[:, index]) for index, label in labels.items()]
    series = series or [thinned("", session.time, np.median(rise, axis=1))]
    return Plot(f"Thermograms: {name}", "Time in the pulse (s)", "ΔN (counts)", series, on_certificate=False)


def _note_spikes(sessions: list[Session], findings: Findings) -> None:
    spikes = sum({session.file.digest: session.spikes for session in sessions}.values())
    findings.notes.append(
        f"The first two pulses of each session are dropped, and so are {spikes} single ones with a spike."
    )
