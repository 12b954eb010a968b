"""Each procedure finds what its simulated rig holds."""

import numpy as np
import pytest
from pytest import approx

from instruments.drivers.link import canonical
from instruments.procedures.thermistor import TIMES, at_common_times, channels_of
from instruments.readers.kinds import LAYOUTS
from instruments.readers.table import read
from instruments.simulators.bench.cell import Cell
from methods.refusal import Refusal
from tests.instruments.bench import acquired, numbers, outputs_on


def test_a_thermometer_comparison_finds_the_offset_and_gain(bench):
    files = acquired(bench, "thermometer-comparison", points=3, hold=60)
    indication, reference = numbers(files["points"]).T
    assert reference == approx([15, 22.5, 30], abs=0.05)
    assert indication == approx(20.12 + 1.004 * (reference - 20), abs=0.004)
    assert (len(numbers(files["readings"])), outputs_on(bench)) == (30, [])
    assert "out_sp_03 35.00 | out_sp_04 10.00" in files["points"]
    assert bench["bath"].device.points == {"00": 30, "03": 200, "04": -40}


def test_a_multimeter_reads_the_thermistor_in_ohms(bench):
    files = acquired(bench, "hot-ball-cycles", Cell(celsius=24.86), {"thermometer": "voltmeter"}, cycles=1)
    found = read("a", files["cycle-1"].encode(), LAYOUTS["cycle"])
    assert found.columns["resistance"][:5].mean() == approx(2000, rel=3e-4)  # it indicates 25 °C


def test_a_power_check_finds_the_gain(bench):
    indication, volts, amperes = numbers(acquired(bench, "power-check")["points"]).T
    assert indication == approx(np.linspace(2e-3, 14e-3, 7), rel=1e-4)
    assert volts * amperes / indication == approx([0.991] * 7, abs=2e-4)


def test_cycles_wait_for_the_bath_and_for_recovery_and_say_what_took_them(bench):
    files = acquired(bench, "hot-ball-cycles", Cell(celsius=18), {"bath": "bath"}, cycles=2, hold=200)
    first, second = (numbers(files[name]) for name in ("cycle-1", "cycle-2"))
    assert first[:5, 1].mean() == approx(20.12, abs=0.01)
    assert second[:5, 1].mean() == approx(first[:5, 1].mean(), abs=0.015)
    assert np.count_nonzero(first[:, 2]) == 95
    assert read("a", files["cycle-1"].encode(), LAYOUTS["cycle"]).simulated
    for stated in ("HART,1502A,SIM101,1.10", "Setting: power = 0.007", ":SENS:VOLT:PROT 1.003992E+00"):
        assert stated in files["cycle-1"]
    assert outputs_on(bench) == []


def test_a_sweep_bends_where_convection_sets_in(bench):
    power, step = numbers(acquired(bench, "power-sweep", Cell(conductivity=0.16), points=9)["sweep"]).T
    below, above = (np.polyfit(power[part], step[part], 1)[0] for part in (slice(5), slice(4, None)))
    assert above / below == approx(0.8, abs=0.01)


def test_readings_are_brought_to_common_times():
    times = TIMES[:, None] + np.linspace(0.01, 0.3, 10)
    assert at_common_times(times, np.exp(-times / 6)) == approx(
        np.exp(-TIMES / 6)[:, None] * np.ones(10), abs=2e-5
    )


def test_a_slow_scanner_reads_a_unit_a_pulse_and_finds_the_same(bench):
    fast, slow = (
        acquired(bench, "thermistor-pulses", Cell(celsius=40), {"scanner": key}, pulses=5)
        for key in ("scanner", "slow-scanner")
    )
    assert [set(numbers(files["scans"])[:, 0]) for files in (fast, slow)] == [{1}, {1, 2, 3, 4, 5, 6}]
    means = [numbers(files["session"])[:, 2:].reshape(5, 13, 60).mean(axis=0) for files in (fast, slow)]
    assert means[1] == approx(means[0], abs=6)
    assert means[1][0] == approx(1394.1 * bench["scanner"].device.rig.array.gain, abs=7)


def test_a_trace_survives_the_line_ends_among_its_bytes(bench):
    trace = numbers(acquired(bench, "flash-capture", Cell("air"), shots=1, lowest=-0.0315)["shot-1"])
    assert b"\n" in bench["digitiser"].device.data
    assert (len(trace), trace[0, 0], trace[:240, 1].mean()) == (2500, -0.06, approx(0, abs=1e-4))
    assert trace[300:400, 1].mean() == approx(0.23, rel=0.02)


@pytest.mark.parametrize("typed", ["", "101-120, 120", "101, 120-102", "101);*RST", "1-60"])
def test_only_channel_numbers_reach_the_scanner(typed):
    with pytest.raises(Refusal):
        channels_of(typed)


@pytest.mark.parametrize(
    "typed", ["?*::INSTR", "TCPIP::?*", "ASRLspy://a?file=b::INSTR", "GPIB0::INTFC", "a name"]
)
def test_only_one_instruments_address_is_an_address(typed):
    with pytest.raises(Refusal, match="write it like"):
        canonical(typed)
