import re

from instruments.drivers.link import Wiring
from instruments.drivers.roles import Analyser

_PART = r"([+-]\d\.\d{4}E[+-]\d\d)"
_RESULT = re.compile(rf"([+-]\d\.\d{{7}}E[+-]\d\d), *{_PART}, *{_PART}, *(\d), *(?:00|[+-]1)")


class Solartron1260(Analyser):
    title = "Solartron 1260 impedance analyser"
    answers_as = r"(?:SCHLUMBERGER|SOLARTRON)[^,]*, *(?P<model>1260)"
    wiring = Wiring(serial={"baud_rate": 9600})
    switching_off = ("BK", "VA0", "VB0")  # *RST would keep the settings
    pause = 0.1

    def prepare_sweep(self, volts: float, integration: float) -> None:
        self._integration = integration
        self.send("TT2")
        self.clock.sleep(5)
        self.set(
            *("CE", "OT1", "OS0", "OP2,1", "GT0", "VB0", "SO1,3", "CZ0", "DC1,0", "DC3,0", "RA1,0", "RA3,0"),
            *("SW0", f"IS{integration:g}", "MS0", f"VA{volts:.4f}"),
        )

    def check(self) -> None:
        if not re.fullmatch(r"\+?0+", error := self.ask("ER?")):
            self.fail(f"reports the error {error[:60]}.")

    def is_off(self) -> bool:
        """It cannot be asked for its amplitude. So: it has taken the commands without an error."""
        self.send("CE", *self.switching_off)
        return bool(re.fullmatch(r"\+?0+", self.ask("ER?")))

    def impedance(self, frequency: float) -> tuple[float, complex]:
        mantissa, exponent = f"{frequency:.6E}".split("E")
        self.send(f"FR{mantissa}E{int(exponent):+d}")  # some units take only one digit of the exponent
        reply = self.ask("SI", 4 * (1 / frequency + self._integration))  # ranging may repeat a period
        if not (match := _RESULT.fullmatch(reply)):
            self.misunderstood(reply, "impedance")
        if match[4] != "0":
            self.fail(f"reports an overload or other error (8{match[4]}) at {frequency:.4g} Hz.")
        if abs(float(match[1]) / frequency - 1) > 0.01:
            self.fail(f"answered for {float(match[1]):g} Hz, and was asked for {frequency:g} Hz.")
        return float(match[1]), complex(float(match[2]), float(match[3]))
