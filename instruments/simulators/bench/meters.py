"""The thermometer readout, the multimeter and the scanner."""

import math
import re
from collections.abc import Callable
from functools import partial

from instruments.simulators.bench.device import NUMBER, Device, Reply, command
from instruments.simulators.bench.rigs import ArrayRig, BallRig

_LIST = r"\(@([\d,:]+)\)"


class Readout(Device):
    """As from the factory, it echoes. Like one that was left logging, it also sends readings unasked."""

    driver, ending, accepted = "fluke-1502a", "\r\n", r"LF=ON|FI=\d+"

    def __init__(self, name: str, rig: BallRig, serial: str, probe: Callable[[], float]) -> None:
        self.probe, self.echoes, self.logs, self.unit = probe, True, True, "F"
        super().__init__(name, rig, "1502A", serial)

    def identity(self) -> str:
        return f"HART,1502A,{self.serial},1.10"

    def respond(self, line: str) -> Reply:
        before = [self.temperature()] if self.logs else []
        before += [line] * self.echoes
        return self.ending.join(str(one) for one in (*before, super().respond(line)) if one) or None

    @command("T", reading=True)
    def temperature(self) -> Reply:
        celsius = 9999.0 if self.failing == "overload" else self.probe()
        self.rig.advance(0.02)
        return f"t: {celsius if self.unit == 'C' else 32 + 1.8 * celsius:8.3f} {self.unit}"

    @command(r"(SA|DU|U)=(\w+)")
    def choose(self, name: str, value: str) -> None:
        self.logs = value != "0" if name == "SA" else self.logs
        self.echoes = value == "F" if name == "DU" else self.echoes
        self.unit = value if name == "U" else self.unit


class Multimeter(Device):
    """On volts and amperes it is wired to the heater, and on ohms to the ball's thermistor."""

    driver = "keysight-multimeter"
    accepted = r"ABOR|SENS:(VOLT:DC|CURR:DC|FRES):(NPLC [\d.]+|ZERO:AUTO ON|IMP:AUTO ON|RANG \S+)"
    rig: BallRig

    def identity(self) -> str:
        return f"Keysight Technologies,{self.model},{self.serial},A.03.00"

    @command(r"\*RST")
    def reset(self) -> None:
        self.function = "VOLT:DC"

    @command("CONF:(VOLT:DC|CURR:DC|FRES)(?: \\S+)?")
    def configure(self, function: str) -> None:
        self.function = function

    @command(r"READ\?", reading=True)
    def read(self) -> Reply:
        if self.function == "FRES":
            value = 2000 * math.exp(3444 * (1 / (self.rig.ball_reading() + 273.15) - 1 / 298.15))
        else:
            volts = self.rig.true_volts() + self.rig.random.normal(0, 2e-5)
            value = volts if self.function == "VOLT:DC" else volts / self.rig.ohms
        self.rig.advance(0.4)
        return self.measured(value)


class Scanner(Device):
    """Twenty probes on each slot."""

    driver = "keysight-scanner"
    accepted = rf"SENS:VOLT:DC:NPLC [\d.]+,{_LIST}|FORM:READ:TIME:TYPE REL|TRIG:SOUR TIM"
    rig: ArrayRig
    CHANNELS_A_SECOND = {"34970A": 60, "DAQ970A": 450}

    def identity(self) -> str:
        old = self.model == "34970A"
        return (
            "HEWLETT-PACKARD,34970A,0,13-2-2"
            if old
            else f"Keysight Technologies,DAQ970A,{self.serial},A.02.04"
        )

    @command(r"\*RST")
    def reset(self) -> None:
        self.channels: list[int] = []
        self.fields: set[str] = set()
        self.memory: list[str] = []
        self.trigger = {"TIM": 10.0, "COUN": 1.0}
        self.abort()

    @command("ABOR")
    def abort(self) -> None:
        self.rig.due.clear()

    @command(rf"(CONF:VOLT:DC \S+?,|ROUT:SCAN ){_LIST}")
    def choose(self, how: str, listed: str) -> None:
        spans = [[int(end) for end in re.findall(r"\d+", span)] for span in listed.split(",")]
        self.channels = sorted(channel for ends in spans for channel in range(ends[0], ends[-1] + 1))
        if not all(1 <= channel % 100 <= 20 and channel < 400 for channel in self.channels):
            self.errors.append('+112,"Channel list: channel number out of range"')
        if how.startswith("CONF"):
            self.fields.clear()

    @command("FORM:READ:(CHAN|TIME) ON")
    def add_field(self, name: str) -> None:
        self.fields.add(name)

    @command(f"TRIG:(TIM|COUN) {NUMBER}")
    def set_trigger(self, name: str, value: str) -> None:
        self.trigger[name] = float(value)

    @command("INIT")
    def start(self) -> None:
        each, self.memory = 1 / self.CHANNELS_A_SECOND[self.model], []
        period = max(self.trigger["TIM"], each * len(self.channels))
        times = [
            (scan * period + (index + 1) * each, channel)
            for scan in range(int(min(self.trigger["COUN"], 1000)))
            for index, channel in enumerate(self.channels)
        ]
        self.rig.due[:] = [
            (self.rig.time + at, partial(self._take, at, channel)) for at, channel in times[::-1]
        ]

    @command(r"DATA:POIN\?")
    def count(self) -> Reply:
        return f"+{len(self.memory)}"

    @command(r"DATA:REM\? (\d+)", reading=True)
    def remove(self, count: str) -> Reply:
        taken, self.memory = self.memory[: int(count)], self.memory[int(count) :]
        return ",".join(taken)

    def _take(self, seconds: float, channel: int) -> None:
        probe = 20 * (channel // 100 - 1) + channel % 100 - 1
        volts = self.rig.output(probe) if probe < len(self.rig.beads) else 0.0
        stamps = [f"{seconds:013.3f}"] * ("TIME" in self.fields) + [str(channel)] * ("CHAN" in self.fields)
        self.memory.append(",".join([self.measured(volts), *stamps]))
