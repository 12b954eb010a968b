import re

from instruments.drivers.link import Wiring
from instruments.drivers.roles import Bath


class Julabo(Bath):
    """It acknowledges nothing, so each setting is read back. Its panel must be set to °C."""

    title = "Julabo circulator"
    answers_as = r"JULABO (?P<model>.*?) ?VERSION"
    wiring = Wiring(
        "\r", {"baud_rate": 4800, "data_bits": 7, "parity": 2, "flow_control": 2}
    )  # even; RTS/CTS
    greeting = ("version",)
    switching_off = ("out_mode_05 0",)
    pause = 0.25

    def prepare_bath(self, lowest: float, highest: float) -> None:
        self.ask("status")  # clears an earlier command's error
        self.check()
        self._set("sp_03", highest)
        self._set("sp_04", lowest)

    def regulate(self, celsius: float) -> None:
        self._set("sp_00", celsius)
        self.set("out_mode_05 1")
        if self.ask("in_mode_05") != "1":
            self.fail("does not start.")

    def bath_temperature(self) -> float:
        self.check()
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
        if abs((found := self._value(f"in_{name}")) - celsius) > 0.06:
            self.fail(f"was set to {celsius:.2f} °C, and reads back {found:g}.")

    def _value(self, query: str) -> float:
        if not re.fullmatch(r"-?\d{1,3}\.\d{1,3}", reply := self.ask(query)):
            self.misunderstood(reply, "temperature")
        return float(reply)
