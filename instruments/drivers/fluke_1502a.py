import re

from instruments.drivers.link import Wiring
from instruments.drivers.roles import Thermometer

_READING = re.compile(r"t: +(-?\d+\.\d+) ([CFKO])(?: \d\d:\d\d:\d\d)?", re.IGNORECASE)


class Fluke1502A(Thermometer):
    """It is never sent anything that touches its calibration or its probe's coefficients."""

    title = "Fluke 1502A thermometer readout"
    answers_as = r"(?:HART|FLUKE),(?P<model>1502A),(?P<serial>[^,]*),"
    wiring = Wiring("\r", {"baud_rate": 2400})
    greeting = ("SA=0", "DU=H", "LF=ON", "*IDN?")  # no unprompted readings, and no echo
    unit = "°C"

    def prepare_thermometer(self) -> None:
        self.set("U=C", "FI=0")

    def check(self) -> None:
        """It has no error queue. Each reading states its unit instead."""

    def temperature(self) -> float:
        if (reply := self.ask("T")) == "T":
            reply = self.link.line()
        if not (match := _READING.fullmatch(reply)) or match[2].upper() != "C":
            self.misunderstood(reply, "temperature in °C")
        if not -270 < float(match[1]) < 1000:
            self.fail("reports an overload in the temperature. Check its probe.")
        return float(match[1])
