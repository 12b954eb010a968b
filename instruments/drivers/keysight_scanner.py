import re
from collections.abc import Sequence

from pyvisa.constants import ControlFlow

from instruments.drivers.link import Wiring
from instruments.drivers.roles import Scanner


class KeysightScanner(Scanner):
    title = "Keysight 34970A or DAQ970A scanner"
    answers_as = (
        r"(?:HEWLETT-PACKARD|(?:Keysight|Agilent) Technologies),(?P<model>34970A|DAQ970A),(?P<serial>[^,]*),"
    )
    wiring = Wiring(serial={"baud_rate": 57600, "flow_control": ControlFlow.xon_xoff})
    switching_off = ("ABOR",)

    def prepare_scans(self, channels: Sequence[int], count: int, interval: float) -> None:
        """CONF replaces the scan list and switches the fields off, so both follow it."""
        listed = f"(@{','.join(map(str, channels))})"
        self.set(
            *("*RST", "*CLS", f"CONF:VOLT:DC 10,{listed}", f"SENS:VOLT:DC:NPLC 0.2,{listed}"),
            *(f"ROUT:SCAN {listed}", "FORM:READ:CHAN ON", "FORM:READ:TIME ON", "FORM:READ:TIME:TYPE REL"),
            *("TRIG:SOUR TIM", f"TRIG:TIM {interval:g}", f"TRIG:COUN {count}"),
        )

    def start_scans(self) -> None:
        self.send("INIT")

    def readings_waiting(self) -> int:
        if not re.fullmatch(r"\+?\d{1,7}", reply := self.ask("DATA:POIN?")):
            self.misunderstood(reply, "count of readings")
        return int(reply)

    def collect(self, count: int) -> list[tuple[float, int, float]]:
        parts = (reply := self.ask(f"DATA:REM? {count}")).split(",")
        stamps = zip(parts[1::3], parts[2::3], strict=False)
        if len(parts) != 3 * count or not all(
            re.fullmatch(r"\d+\.\d+,\d{3}", ",".join(one)) for one in stamps
        ):
            self.misunderstood(reply, f"list of {count} readings")
        return [
            (float(seconds), int(channel), self.number(volts, f"voltage of channel {channel}"))
            for volts, seconds, channel in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
        ]
