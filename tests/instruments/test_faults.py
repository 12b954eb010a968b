"""Whatever goes wrong, the outputs end up off, and no wrong reading is kept."""

import socket
import threading
from dataclasses import replace

import pytest
from pytest import approx

from instruments.drivers.link import Fault
from instruments.procedures.work import Stopped
from instruments.simulators.bench.cell import Cell
from instruments.simulators.bench.laboratory import connection, simulating
from instruments.simulators.bench.server import Sabotage
from methods.refusal import Refusal
from tests.instruments.bench import acquired, files_of, numbers, outputs_on, prepared

pytestmark = pytest.mark.usefixtures("impatient")
OF_THE_LINK = {
    "late": "no whole answer",
    "stale": "no whole answer",
    "split": "no whole answer",
    "silent": "no whole answer",
    "cut": "no whole answer",
    "trickle": "does not end",
    "reset": "link is down",
    "garbled": "which is no",
}


@pytest.fixture(scope="module")
def sound():
    """The same seed gives the same readings, so a faulty run must keep a beginning of these."""
    with simulating(speed=float("inf"), seed=1) as bench:
        return numbers(acquired(bench, "hot-ball-cycles", cycles=1)["cycle-1"])


@pytest.mark.parametrize(
    ("key", "fault", "message"),
    [
        *(("source", *pair) for pair in OF_THE_LINK.items()),
        *(("thermometer", fault, OF_THE_LINK[fault]) for fault in ("late", "split", "garbled")),
        ("source", "compliance", "in compliance"),
        ("source", "overload", "overload in the voltage"),
        ("thermometer", "overload", "overload in the temperature"),
    ],
)
def test_a_fault_during_the_heating(bench, sound, key, fault, message):
    bench[key].sabotage = Sabotage(fault, after=40, seconds=1.2)
    acquiring = prepared(bench, "hot-ball-cycles", instruments={}, cycles=1)
    with pytest.raises(Fault, match=message):
        acquiring.run()
    text, whole = files_of(acquiring)["cycle-1"]
    kept = numbers(text)
    assert (outputs_on(bench), acquiring.doubts, whole) == ([], {}, False)
    assert kept[-1, 2] > 0
    assert kept == approx(sound[: len(kept)])


@pytest.mark.parametrize(
    ("procedure", "key", "fault", "message", "rows"),
    [
        ("frequency-sweep", "analyser", "overload", "overload", {"spectrum-1": 2}),
        ("frequency-sweep", "analyser", "reset", "link is down", {"spectrum-1": 2}),
        ("flash-capture", "digitiser", "overload", "1 points are clipped", {"shot-1": 2500, "shot-2": 2500}),
        ("flash-capture", "digitiser", "cut", "no whole answer", {"shot-1": 2500, "shot-2": 2500}),
        (
            "thermistor-pulses",
            "scanner",
            "overload",
            "overload in the voltage of channel",
            {"session": 26, "scans": 1560},
        ),
        ("thermistor-pulses", "supply", "compliance", "in compliance", {"session": 13, "scans": 780}),
        ("power-check", "ammeter", "overload", "overload in the current", {"points": 0, "readings": 2}),
        ("stable-bath", "bath", "overload", "which is no temperature", {"bath": 1}),
        ("stable-bath", "bath", "late", "no whole answer", {"bath": 1}),
    ],
)
def test_a_fault_in_the_other_procedures(bench, procedure, key, fault, message, rows):
    bench[key].sabotage = Sabotage(fault, after=2, seconds=1.2)
    acquiring = prepared(bench, procedure)
    with pytest.raises(Fault, match=message):
        acquiring.run()
    assert {name: len(numbers(text)) for name, (text, _) in files_of(acquiring).items()} == rows
    assert (outputs_on(bench), acquiring.doubts) == ([], {})


def test_the_limit_holds_on_the_instrument_when_the_heater_is_not_as_stated(bench):
    with pytest.raises(Fault, match="in compliance"):
        acquired(bench, "hot-ball-cycles", heater_resistance=10.0)
    assert max(watts for _, watts in bench["source"].device.rig._steps) < 0.007


def test_a_ball_that_gets_too_hot_is_switched_off(bench):
    with pytest.raises(Refusal, match="too hot"):
        acquired(bench, "hot-ball-cycles", Cell(conductivity=0.03), power=0.1)
    assert outputs_on(bench) == []


def test_a_bath_that_stops_during_the_work_ends_it(bench):
    device, reading = bench["bath"].device, bench["analyser"].device.rig.impedance
    bench["analyser"].device.rig.impedance = lambda frequency: (device.set(None, "0"), reading(frequency))[1]
    device.unknown()  # an old error must not matter
    with pytest.raises(Fault, match="has stopped"):
        acquired(bench, "frequency-sweep", instruments={"bath": "bath"}, hold=20)


def test_a_bath_in_manual_mode(bench):
    bench["bath"].device.failing = "manual"
    with pytest.raises(Fault, match="manual mode"):
        acquired(bench, "stable-bath")


def test_an_output_that_cannot_be_reached_is_reported_and_not_believed_off(bench):
    bench["source"].sabotage = Sabotage("unplugged", after=3, seconds=600)
    acquiring = prepared(bench, "hot-ball-cycles", instruments={"bath": "bath"}, hold=20)
    with pytest.raises(Fault):
        acquiring.run()
    assert (outputs_on(bench), list(acquiring.doubts)) == (["source"], ["source"])
    bench["source"].unplugged_until = 0
    assert (acquiring.connections["source"].switch_off(), outputs_on(bench)) == ("", [])


def test_stop_is_heard_in_the_middle_of_a_long_point():
    with simulating(speed=1) as bench:
        acquiring = prepared(bench, "frequency-sweep", Cell(), last=0.001, first=0.0005)
        bench["analyser"].speed = 1000  # through the reset
        device, measure = bench["analyser"].device, bench["analyser"].device.rig.impedance

        def slowly(frequency):
            bench["analyser"].speed = 1
            threading.Timer(0.1, acquiring.stop.set).start()
            assert device.is_on
            return measure(frequency)

        device.rig.impedance = slowly
        with pytest.raises(Stopped):
            acquiring.run()
        assert outputs_on(bench) == []


def test_nothing_is_sent_to_another_instrument_than_the_registered_one(bench):
    source = connection(bench["source"])
    bench["supply"].device.switch("ON")  # someone else's work
    for wrong, message in (
        (
            replace(source, address=bench["supply"].address),
            "has the serial number SIM201, and the register has",
        ),
        (replace(source, address=bench["voltmeter"].address), "registered as a Keithley 2400 .* 'Keysight"),
        (replace(source, serial=""), "the register has none"),
    ):
        acquiring = prepared(bench, "hot-ball-cycles")
        acquiring.connections["source"] = wrong
        with pytest.raises(Fault, match=message):
            acquiring.run()
        assert wrong.switch_off()
    assert outputs_on(bench) == ["supply"]


def test_nobody_listens(bench):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        absent = replace(
            connection(bench["source"]), address=f"TCPIP::127.0.0.1::{ours.getsockname()[1]}::SOCKET"
        )
        with pytest.raises(Fault, match=r"link is down|cannot be opened"):
            absent.identity()


def test_an_unknown_query_is_met_with_silence_and_spoils_the_link(bench):
    driver = connection(bench["voltmeter"]).open()
    assert driver.ask("SYSTem:ERRor?") == '+0,"No error"'
    with pytest.raises(Fault, match="no whole answer"):
        driver.ask("NONSENSE?")
    with pytest.raises(Fault, match="link is closed"):
        driver.ask("READ?")
