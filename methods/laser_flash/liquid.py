"""A liquid's conductivity from the cooling of the disk that lies on it."""

import math
from dataclasses import dataclass

from methods.case import Case, Sample
from methods.fit_exhibits import judge, judge_repeats
from methods.laser_flash import trace, validity
from methods.laser_flash.cooling import Cooling
from methods.liquids.reference import lots_property
from methods.outcome import Findings, Measurand, Outcome, Table, properties, summarised
from methods.refusal import Refusal, at
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.repeats import means_of_repeats

# W √s/(m² K). Air seems to have 15, and no liquid has below 300.
BETWEEN_GAS_AND_LIQUID = 100.0
MOST_MODEL_ERROR = 0.015


@dataclass(frozen=True)
class Disk:
    heat_capacity_per_area: Quantity
    time: Quantity
    """l²/α: how long heat takes through it."""

    @classmethod
    def of(cls, case: Case) -> "Disk":
        mass, diameter, specific_heat, thickness, diffusivity = (
            case.inputs[f"disk_{key}"]
            for key in ("mass", "diameter", "specific_heat", "thickness", "diffusivity")
        )
        area = math.pi * diameter**2 / 4
        if not 300 < (density := mass.value / (area.value * thickness.value)) < 25_000:
            raise Refusal(f"inputs: the disk's mass and size give it {density:.3g} kg/m³. Check their units.")
        if not 1e-6 < (time := thickness**2 / diffusivity).value < 1:
            raise Refusal(
                f"inputs: heat would take {time.value:.2g} s through the disk. Check its diffusivity's unit."
            )
        return cls(mass * specific_heat / area, time)


def conductivity(decay: Quantity, heat_loss: Quantity, disk: Disk, heat_per_volume: Quantity) -> Quantity:
    """Eq 24 and 25a."""
    return ((decay - heat_loss) * disk.heat_capacity_per_area) ** 2 / heat_per_volume


def evaluate(case: Case, findings: Findings) -> Outcome:
    disk, stored = Disk.of(case), case.uses.get("sensor")
    heat_loss = stored.state["heat_loss"] if stored else _heat_loss(case, disk, findings)

    samples = {}
    shots: list[list[object]] = []
    checks: list[list[object]] = []
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            k, rows, check = _measure(case, sample, disk, heat_loss, findings)
        samples[sample.name] = properties(conductivity=k)
        shots += rows
        checks.append(check)
    if samples:
        findings.tables += [_table(shots), validity.table(checks)]
        findings.notes.append(
            "Eq 23 is fitted from 10 to 500 ms after the peak, as published."
            if case.options["model"] == "published"
            else "The fit of eq 23 is corrected by the exact three-layer solution, unlike the paper's."
        )

    own = {
        "heat_loss": Measurand("Heat loss of one face, h2", "1/√s", heat_loss),
        "heat_capacity": Measurand("Heat capacity per area", "J/(m² K)", disk.heat_capacity_per_area),
    }
    points = {} if case.samples and not case.calibration.files("blank") else {"Disk": own}
    return Outcome(samples, {"heat_loss": heat_loss}, summarised(own), points)


def _heat_loss(case: Case, disk: Disk, findings: Findings) -> Quantity:
    stated, files = case.inputs.quantity("heat_loss"), case.calibration.distinct_files(findings, "blank")
    if bool(stated) == bool(files):
        raise Refusal("give either blank traces of the disk in air, or its heat loss as an input.")
    if stated:
        return stated
    shots = []
    with at("calibration: blank"):
        for file in files:
            cooling = Cooling.of(case, file)
            simple = cooling.simple()
            if simple.fit["decay"].value / 2 * disk.heat_capacity_per_area.value > BETWEEN_GAS_AND_LIQUID:
                raise Refusal(f"{file.name}: the disk cools as on a liquid. A blank is the dry disk in air.")
            shots.append(cooling.straight() if case.options["model"] == "published" else simple)
            judge(shots[-1].fit, file, (), findings, None)
    findings.plots += trace.plots("blank", shots)
    scatter = case.error("repeats/blank", "Scatter between the blanks", "")
    return means_of_repeats([[shot.fit["decay"] / 2] for shot in shots], scatter)[0]  # two faces: eq 32a


def _measure(
    case: Case, sample: Sample, disk: Disk, heat_loss: Quantity, findings: Findings
) -> tuple[Quantity, list[list[object]], list[object]]:
    density, specific_heat = (
        lots_property(sample, key, case.temperature) for key in ("density", "specific_heat")
    )
    if density is None or specific_heat is None:
        raise Refusal("the method needs the liquid's density and specific heat. State both for the sample.")
    heat_per_volume, corrects = density * specific_heat, case.options["model"] == "corrected"

    shots, simple, errors, rows = [], [], [], []
    for file in sample.distinct_files(findings):
        cooling = Cooling.of(case, file)
        shot = cooling.simple()
        decay = shot.fit["decay"]
        if (decay - heat_loss).value * disk.heat_capacity_per_area.value < BETWEEN_GAS_AND_LIQUID:
            raise Refusal(
                f"{file.name}: the disk cools hardly faster than in air (poor-fit). Does the liquid touch it?"
            )
        simple.append(conductivity(decay, heat_loss, disk, heat_per_volume).value)
        # As published, the exact solution only checks the result, and needs the pulse's length for that.
        whole = (
            cooling.exact(decay.value, disk.time, heat_loss)
            if corrects or case.inputs.get("pulse_length")
            else None
        )
        exact = whole and conductivity(whole.fit["decay"], heat_loss, disk, heat_per_volume).value
        shots.append(whole if whole and corrects else shot)
        fit = shots[-1].fit
        judge(fit, file, ("decay",), findings, sample.name)
        errors.append(error := simple[-1] / exact - 1 if exact else 0.0)
        if not corrects and abs(error) > MOST_MODEL_ERROR:
            findings.warn(
                "poor-fit", f"{file.name}: eq 23 is {error:+.1%} from the exact solution here.", sample.name
            )
        rows.append(
            [sample.name, file.name, shot.fit["rise"].value, decay.value, simple[-1], exact, 1e3 * fit.sd]
        )
    if sample.name in [one.name for one in case.samples[: trace.PLOTTED_SAMPLES]]:
        findings.plots += trace.plots(sample.name, shots)

    judge_repeats(sample.name, "conductivity", simple, findings, sample.name)
    scatter = case.error(f"repeats/{sample.name}", f"{sample.name}: scatter between the shots", "")
    (decay,) = means_of_repeats([[shot.fit["decay"]] for shot in shots], scatter)
    k = conductivity(decay, heat_loss, disk, heat_per_volume)
    if corrects:
        k *= 1 + _model_error(case, sample.name, math.fsum(errors) / len(errors))
    disk_number = (decay - heat_loss).value * math.sqrt(disk.time.value)
    diffusivity = k.value / heat_per_volume.value
    check = validity.check(
        sample, shots[0], disk_number, disk.time.value, diffusivity, density.value, findings
    )
    return case.terms.apply("conductivity", k), rows, check


def _model_error(case: Case, name: str, error: float) -> Quantity:
    """The correction is applied, and is taken to be known only to within its own size."""
    label = f"{name}: model error of the simple fit, {error:+.2%}, corrected"
    u = abs(error) / math.sqrt(3)
    return Quantity.of(case.error(f"model/{name}", label, "relative", u, distribution="rectangular"))


def _table(rows: list[list[object]]) -> Table:
    columns = [("Sample", ""), ("Trace", ""), ("T0", ".3f"), ("h (1/√s)", ".4f"), ("k by eq 23", ".4f")]
    columns += [("k, exact", ".4f"), ("Residuals (10⁻³)", ".2g")]
    return Table("Shots", columns, rows, "T0 and the residuals are in the trace's unit, and k is in W/(m K).")
