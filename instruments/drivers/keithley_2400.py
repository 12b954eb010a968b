from instruments.drivers.link import Wiring
from instruments.drivers.roles import Source

_OVER_RANGE, _COMPLIANCE = 1, 1 << 3 | 1 << 16  # the real one, and that of the range


class Keithley2400(Source):
    title = "Keithley 2400 source meter"
    answers_as = r"KEITHLEY INSTRUMENTS INC\.,(?P<model>MODEL 2400),(?P<serial>[^,]*),"
    wiring = Wiring("\r\n", {"baud_rate": 9600})
    switching_off = (":ABOR", ":OUTP OFF")

    def prepare_current(self, most: float, limit_volts: float, four_wires: bool) -> None:
        self._prepare("CURR", most, "VOLT", limit_volts, four_wires)

    def prepare_voltage(self, most: float, limit_amperes: float, four_wires: bool) -> None:
        self._prepare("VOLT", most, "CURR", limit_amperes, four_wires)

    def on(self, level: float) -> None:
        self.send(f":SOUR:{self._sourced}:LEV {level:.6E}", ":OUTP ON")
        self.check()

    def off(self) -> None:
        self.send(":OUTP OFF")
        if not self.is_off():
            self.fail("does not switch its output off.")

    def is_off(self) -> bool:
        return self.ask(":OUTP?") == "0"

    def output(self) -> tuple[float, float]:
        if len(parts := (reply := self.ask(":READ?")).split(",")) != 5:
            self.misunderstood(reply, "reading of the output")
        status = int(self.number(parts[4], "status"))
        if status & _COMPLIANCE:
            self.fail("is in compliance: it has reached its limit. Check the load, and its resistance.")
        if status & _OVER_RANGE:
            self.fail("reports an overload of its range.")
        return self.number(parts[0], "voltage"), self.number(parts[1], "current")

    def _prepare(self, sourced: str, most: float, limited: str, limit: float, four_wires: bool) -> None:
        """Both are measured: otherwise the set value comes back, which is wrong in compliance.

        The measuring range is fixed at the limit, since a lower one would clamp the output.
        """
        self._sourced = sourced
        self.set(
            *("*RST", "*CLS", f":SOUR:FUNC {sourced}", f":SOUR:{sourced}:MODE FIXED"),
            *(
                f":SOUR:{sourced}:RANG {most:.6E}",
                f":SOUR:{sourced}:LEV 0",
                f":SENS:{limited}:PROT {limit:.6E}",
            ),
            *(":SENS:FUNC:CONC ON", ':SENS:FUNC "VOLT","CURR"', f":SENS:{limited}:RANG {limit:.6E}"),
            f":SYST:RSEN {four_wires:d}",
            ":FORM:ELEM VOLT,CURR,RES,TIME,STAT",
        )
