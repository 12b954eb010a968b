import re

from pyvisa.constants import ControlFlow, Parity

from instruments.drivers.link import Wiring
from instruments.drivers.roles import Bath

MARGIN, RESOLUTION = 5.0, 0.06  # K


class Julabo(Bath):
    """It acknowledges nothing, so each setting is read back. Its panel must be set to °C."""

    title = "Julabo circulator"
    answers_as = r"JULABO (?P<model>.*?) ?VERSION"
    wiring = Wiring(
        "\r", {"baud_rate": 4800, "data_bits": 7, "parity": Parity.even, "flow_control": ControlFlow.rts_cts}
    )
    greeting = ("version",)
    switching_off = ("out_mode_05 0",)
    pause = 0.25

    def prepare_bath(self, lowest: float, highest: float) -> None:
        self.send("out_mode_01 0")  # the first set point; a model with only one objects
        for _ in range(3):
            self.ask("status")  # each error of a command is reported once
        self.check()
        now = self._value("in_pv_00")
        for name, limit in (("sp_03", max(highest, now) + MARGIN), ("sp_04", min(lowest, now) - MARGIN)):
            self.restoring.append(f"out_{name} {self._value(f'in_{name}'):.2f}")
            self._set(name, limit)

    def regulate(self, celsius: float) -> None:
        self._set_point = celsius
        self._set("sp_00", celsius)
        self.set("out_mode_05 1")
        if self.ask("in_mode_05") != "1":
            self.fail("does not start.")

    def bath_temperature(self) -> float:
        self.check()
        if self.is_off() or abs(self._value("in_sp_00") - self._set_point) > RESOLUTION:
            self.fail("has stopped, or someone has changed its set point.")
        return self._value("in_pv_00")

    def is_off(self) -> bool:
        return self.ask("in_mode_05") == "0"

    def check(self) -> None:
        if "MANUAL" in (status := self.ask("status")).upper():
            self.fail("is in manual mode, and ignores commands. Choose remote control on its panel.")
        if not re.match(r"0[23] REMOTE", status.upper()):
            self.fail(f"reports {status[:200]!a}.")

    def _set(self, name: str, celsius: float) -> None:
        self.set(f"out_{name} {celsius:.2f}")
        if abs((found := self._value(f"in_{name}")) - celsius) > RESOLUTION:
            self.fail(f"was set to {celsius:.2f} °C, and reads back {found:g}.")

    def _value(self, query: str) -> float:
        if not re.fullmatch(r"-?\d{1,3}\.\d{1,3}", reply := self.ask(query)):
            self.misunderstood(reply, "temperature")
        return float(reply)
