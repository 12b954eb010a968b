"""The thermometer's and the power's comparisons, in the chain of a hot-ball result."""

import math

import pytest
from pytest import approx

from certificates.validation.example import contributions, data_file
from methods.refusal import Refusal
from metrology import evaluate
from metrology.cases.in_memory import evaluate_stated
from tests.cases import EXAMPLES, codes, k_of
from tests.methods.hot_ball.rig import RATIOS, conductivity, cycle, references, rows

PT100 = {"value": 0.0, "u": 0.5, "id": "pt100", "label": "Pt100"}
RATIO = 0.008 / 1.25


def comparison(name, header, points, **more):
    stated = {"method": "comparison", "calibration": {"points": ["points"]}, **more}
    return evaluate_stated(stated, {"points": data_file(header, points)}, name)


def thermometer(indicates=lambda t: 1.02 * t + 0.3, header="Indication (°C),Reference (°C)", **more):
    return comparison("thermometer", header, [(indicates(t), t) for t in range(15, 31, 3)], **more)


def power(**inputs):
    points = [(q, 0.99 * q / 4, 4.0) for q in (2, 6, 10, 14)]
    return comparison("power", "Indication (mW),Voltage (V),Current (mA)", points, inputs=inputs)


def with_stored_curve(data, calibrated_with, **own):
    """The references' ratios are typed as a faultless rig would give them."""
    known = [row | {"power": 0.008} for row in references()]
    stated = {"method": "hot-ball", "temperature": 20.0, "references": known}
    paths = calibrated_with | own | {"a.csv": data}
    paths["sensor"] = evaluate_stated(
        stated | {"uses": {role: role for role in calibrated_with}}, paths, "sensor"
    )
    uses = {role: role for role in ("sensor", *own)}
    return evaluate_stated(
        {"method": "hot-ball", "uses": uses, "samples": [{"name": "A", "files": ["a.csv"]}]}, paths
    )


def test_the_corrections_enter_the_ratio_and_a_common_offset_cancels():
    data = cycle(1.25, indicates=lambda t: 1.02 * t + 0.3)
    meters = {
        "thermometer": thermometer(inputs={"reference_correction": PT100}),
        "power": power(current_gain={"value": 0.0, "u": 1e-4}),
    }
    result = with_stored_curve(data, {}, **meters)
    assert k_of(result)["value"] == approx(conductivity(0.99 * RATIO))
    assert contributions(k_of(result))["Pt100"] == approx(0, abs=1e-12)
    assert codes(result) == {"corrections-differ"}


def test_the_budget_reaches_the_multimeters_and_the_pt100s_gain():
    gain = {"value": 0.0, "u": 0.001}
    meters = {
        "thermometer": thermometer(lambda t: t, inputs={"reference_gain": gain}),
        "power": power(current_gain=gain),
    }
    found = contributions(k_of(with_stored_curve(cycle(1.25), {}, **meters)))
    ratio = 0.99 * RATIO
    expected = (30 + 6000 * ratio) * ratio * 0.001
    assert found["Relative correction of the ammeter"] == approx(expected)
    assert found["Relative correction of the reference"] == approx(expected)


def test_a_gain_common_to_calibration_and_measurement_cancels():
    result = with_stored_curve(cycle(1.25), {"power": power(current_gain={"value": 0.0, "u": 0.01})})
    assert k_of(result)["value"] == approx(conductivity(RATIO))
    assert contributions(k_of(result))["Relative correction of the ammeter"] == approx(0, abs=1e-12)


def test_a_thermistors_resistances_become_temperatures():
    def ohms(t):
        return 2000 * math.exp(3444 * (1 / (t + 273.15) - 1 / 298.15))

    fitted = thermometer(ohms, "Indication (Ω),Reference (°C)", options={"curve": "steinhart-hart"})
    data = data_file("Time (s),Resistance (Ω),Power (mW)", rows(1.25, indicates=ohms))
    assert k_of(with_stored_curve(data, {}, thermometer=fitted))["value"] == approx(
        conductivity(RATIO), rel=1e-6
    )


def test_a_correction_is_not_used_outside_its_range_or_for_another_quantity():
    with pytest.raises(Refusal, match=r"40 °C is outside the range of thermometer, 15\.6 to 30\.9 °C"):
        with_stored_curve(cycle(1.25, start=40), {}, thermometer=thermometer())
    with pytest.raises(Refusal, match="a thermometer correction must give °C"):
        with_stored_curve(cycle(1.25), {}, thermometer=power())


def test_a_measurement_is_warned_of_another_heating_time_and_of_a_references_own_cycles():
    files = {f"{ratio}": cycle(0.008 / ratio) for ratio in RATIOS}
    known = [
        {"name": name, "conductivity": {"value": conductivity(float(name)), "u": 0.002}, "files": [name]}
        for name in files
    ]
    stated = {"method": "hot-ball", "references": known, "samples": [{"name": "A", "files": ["a"]}]}
    assert codes(evaluate_stated(stated, files | {"a": cycle(1.25, heated=60)})) == {"heating-time-differs"}
    assert codes(evaluate_stated(stated, files | {"a": files["0.006"]})) == {"comparison-not-independent"}


def test_the_example_chain_covers_its_simulated_truth():
    result = evaluate(EXAMPLES / "chain/measurement.toml")
    found = result["samples"]["Batch 17"]
    assert found["conductivity"]["value"] == approx(0.2788, abs=found["conductivity"]["U"])
    assert found["water_content"]["value"] == approx(40, abs=found["water_content"]["U"])
    assert {"Pt100", "voltmeter", "ammeter"} <= {row["id"] for row in found["conductivity"]["budget"]}
    assert result["simulated"]
