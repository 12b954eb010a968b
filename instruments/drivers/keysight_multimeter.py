from instruments.drivers.roles import Meter, Thermometer


class KeysightMultimeter(Meter, Thermometer):
    """As a thermometer, it reads the sensor's resistance by four wires."""

    title = "Keysight 34461A or 34465A multimeter"
    answers_as = r"(?:Keysight|Agilent) Technologies,(?P<model>3446[15]A),(?P<serial>[^,]*),"
    switching_off = ("ABOR", "CONF:VOLT:DC")  # the test current flows until the function changes
    unit = "Ω"

    def prepare_volts(self) -> None:
        self._prepare("VOLT:DC", "voltage", "SENS:VOLT:DC:ZERO:AUTO ON", "SENS:VOLT:DC:IMP:AUTO ON")

    def prepare_amperes(self) -> None:
        self._prepare("CURR:DC", "current", "SENS:CURR:DC:ZERO:AUTO ON")

    def prepare_thermometer(self) -> None:
        """The range is found once, since another one has another test current, and so self-heating."""
        self._prepare("FRES", "resistance")
        self.set(f"SENS:FRES:RANG {self.reading():.6g}")

    def reading(self) -> float:
        return self.number(self.ask("READ?"), self._quantity)

    def temperature(self) -> float:
        return self.reading()

    def _prepare(self, function: str, quantity: str, *more: str) -> None:
        self._quantity = quantity
        self.set("*RST", "*CLS", f"CONF:{function}", f"SENS:{function}:NPLC 10", *more)  # CONF resets NPLC
