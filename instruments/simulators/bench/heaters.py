"""The source meter and the bath. Both stay on when the link is lost, as the real ones do."""

from instruments.simulators.bench.device import NUMBER, Device, Reply, command
from instruments.simulators.bench.rigs import BallRig, Load

_COMPLIANCE, _MEASURED = 1 << 3, 1 << 11 | 1 << 12


class SourceMeter(Device):
    driver = "keithley-2400"
    accepted = (
        r"ABOR|SOUR:\w+:MODE FIXED|SENS:(FUNC:CONC ON|FUNC \S+|\w+:RANG \S+)|SYST:RSEN [01]|FORM:ELEM \S+"
    )
    rig: Load

    def identity(self) -> str:
        return f"KEITHLEY INSTRUMENTS INC.,MODEL 2400,{self.serial},C30   Mar 17 2006 09:29:29/A02  /K/J"

    @command(r"\*RST")
    def reset(self) -> None:
        self.sourced, self.level, self.range = "VOLT", 0.0, 21.0
        self.limits = {"VOLT": 21.0, "CURR": 105e-6}
        self.switch("OFF")

    @command("SOUR:FUNC (VOLT|CURR)")
    def choose(self, sourced: str) -> None:
        self.sourced = sourced

    @command(f"SOUR:(?:VOLT|CURR):(LEV|RANG) {NUMBER}")
    def set_level(self, name: str, value: str) -> None:
        if name == "RANG":
            self.range = 1.05 * float(value)
        elif abs(float(value)) > self.range:
            self.errors.append('-222,"Parameter data out of range"')
        else:
            self.level = float(value)
            self._drive()

    @command(f"SENS:(VOLT|CURR):PROT {NUMBER}")
    def set_limit(self, name: str, value: str) -> None:
        self.limits[name] = float(value)

    @command("OUTP (ON|OFF)")
    def switch(self, state: str) -> None:
        self.is_on = state == "ON"
        self._drive()

    @command(r"OUTP\?")
    def state(self) -> Reply:
        return str(int(self.is_on))

    @command(r"READ\?", reading=True)
    def read(self) -> Reply:
        if not self.is_on:
            self.errors.append('+803,"Not permitted with OUTPUT off"')
            return None
        self.rig.advance(0.06)
        volts, limited = self._volts()
        status = _MEASURED | _COMPLIANCE * (limited or self.failing == "compliance")
        amperes = volts / self.rig.ohms
        volts *= self.rig.random.normal(1, 2e-5)
        return f"{self.measured(volts, 6)},{amperes:+.6E},+9.910000E+37,{self.rig.time:+.6E},{status:+.6E}"

    def _volts(self) -> tuple[float, bool]:
        ohms = self.rig.ohms
        wanted, most = (
            (self.level * ohms, self.limits["VOLT"])
            if self.sourced == "CURR"
            else (self.level, self.limits["CURR"] * ohms)
        )
        return min(wanted, most), wanted > most

    def _drive(self) -> None:
        self.rig.drive(self._volts()[0] * self.is_on)


class Circulator(Device):
    """It never acknowledges. In manual mode it ignores every setting."""

    driver, ending, accepted = "julabo", "\x11\r\n", "OUT_MODE_01 0"
    rig: BallRig

    def identity(self) -> str:
        return f"JULABO {self.model} VERSION 5.0"

    def reset(self) -> None:
        self.is_on, self.points = False, {"00": 20.0, "03": 200.0, "04": -40.0}

    def normal(self, line: str) -> str:
        return line.strip().upper()

    def unknown(self) -> None:
        self.errors.append("-08 INVALID COMMAND")

    @command("VERSION")
    def identify(self) -> Reply:
        return super().identify()

    @command("STATUS")
    def status(self) -> Reply:
        remote = self.failing != "manual"
        mode = (
            f"0{2 * remote + self.is_on} {'REMOTE' if remote else 'MANUAL'} "
            f"{'START' if self.is_on else 'STOP'}"
        )
        return self.errors.pop(0) if self.errors else mode

    @command(f"OUT_(?:SP_(0[034])|MODE_05) {NUMBER}")
    def set(self, number: str | None, value: str) -> None:
        if self.failing == "manual":
            return
        if number is None:
            self.is_on = value == "1"
        elif -40 <= float(value) <= 200:
            self.points[number] = float(value)
        else:
            self.errors.append("-10 VALUE TOO SMALL" if float(value) < 0 else "-11 VALUE TOO LARGE")
        self.rig.set_point = self.points["00"] if self.is_on else None

    @command("IN_SP_(0[034])")
    def setting(self, number: str) -> Reply:
        return f"{self.points[number]:.2f}"

    @command("IN_MODE_05")
    def mode(self) -> Reply:
        return str(int(self.is_on))

    @command("IN_PV_00", reading=True)
    def temperature(self) -> Reply:
        return "---.--" if self.failing == "overload" else f"{self.rig.bath:.2f}"
