"""The oscilloscope and the impedance analyser."""

import numpy as np

from instruments.simulators.bench.device import NUMBER, Device, Reply, command
from instruments.simulators.bench.rigs import FlashBench, ModuleRig


class Oscilloscope(Device):
    """Two seconds after it is armed, the simulated laser fires."""

    driver = "infiniivision"
    accepted = (
        r"CHAN[1-4]:(DISP 1|COUP DC)|ACQ:TYPE HRES|TIM:REF CENT"
        r"|TRIG:(MODE EDGE|SWE NORM|EDGE:(SOUR|LEV|SLOP) \S+)"
        r"|WAV:(SOUR CHAN[1-4]|FORM WORD|UNS 1|BYT MSBF|POIN:MODE RAW)"
    )
    rig: FlashBench

    def identity(self) -> str:
        return f"KEYSIGHT TECHNOLOGIES,{self.model},{self.serial},07.50"

    @command(r"\*RST")
    def reset(self) -> None:
        self.set_to = {
            "CHAN:SCAL": 5.0,
            "CHAN:OFFS": 0.0,
            "TIM:SCAL": 1e-4,
            "TIM:POS": 0.0,
            "WAV:POIN": 1000.0,
        }
        self.was_armed, self.data = False, b""
        self.stop()

    @command(f"(CHAN|TIM|WAV)[1-4]?:(SCAL|OFFS|POS|POIN) {NUMBER}")
    def set(self, system: str, name: str, value: str) -> None:
        self.set_to[f"{system}:{name}"] = min(float(value), 1e6)

    @command("STOP")
    def stop(self) -> None:
        self.rig.due.clear()

    @command("SING")
    def single(self) -> None:
        self.was_armed = True
        self.rig.due[:] = [(self.rig.time + 2 + 10 * self.set_to["TIM:SCAL"], self._capture)]

    @command(r"AER\?")
    def armed(self) -> Reply:
        was_armed, self.was_armed = self.was_armed, False
        return f"+{was_armed:d}"

    @command(r"OPER:COND\?")
    def condition(self) -> Reply:
        return f"+{4096 + 8 * bool(self.rig.due)}"

    @command(r"WAV:PRE\?")
    def preamble(self) -> Reply:
        x_step, x_origin, y_step = self._scales()
        scales = f"{x_step:+.8E},{x_origin:+.8E},+0,{y_step:+.8E},{self.set_to['CHAN:OFFS']:+.8E},+32768"
        return f"+1,+3,+{len(self.data) // 2},+1,{scales}"

    @command(r"WAV:DATA\?", reading=True)
    def waveform(self) -> Reply:
        data = b"\xff\xff" + self.data[2:] if self.failing == "overload" else self.data
        return b"#8%08d" % len(data) + data

    def _scales(self) -> tuple[float, float, float]:
        span = 10 * self.set_to["TIM:SCAL"]
        return (
            span / self.set_to["WAV:POIN"],
            self.set_to["TIM:POS"] - span / 2,
            8 * self.set_to["CHAN:SCAL"] / 65536,
        )

    def _capture(self) -> None:
        """Twelve bits, justified to the left. Some of the bytes are line ends."""
        x_step, x_origin, y_step = self._scales()
        volts = self.rig.shot(x_origin + x_step * np.arange(int(self.set_to["WAV:POIN"])))
        codes = 32768 + 16 * np.round((volts - self.set_to["CHAN:OFFS"]) / y_step / 16)
        self.data = codes.clip(1, 65535).astype(">u2").tobytes()


class ImpedanceAnalyser(Device):
    driver, ending = "solartron-1260", "\r\n"
    accepted = r"BK|OT1|OS0|OP2,1|GT0|VB0|SO1,3|CZ0|(DC|RA)[13],0|SW0|MS0"
    rig: ModuleRig

    def identity(self) -> str:
        return "SCHLUMBERGER TECHNOLOGIES, 1260 IMPEDANCE ANALYZER, 0, 0"

    @property
    def is_on(self) -> bool:
        return self.set_to["VA"] > 0

    def normal(self, line: str) -> str:
        return line.upper().replace(" ", "")

    def unknown(self) -> None:
        self.errors.append("01")

    @command("TT2")
    def reset(self) -> None:
        self.set_to = {"FR": 100.0, "VA": 0.0, "IS": 0.2}

    @command("CE")
    def clear(self) -> None:
        self.errors.clear()

    @command(r"ER\?")
    def error(self) -> Reply:
        return self.errors[-1] if self.errors else "00"

    @command(r"(FR|VA|IS)([\d.]+(?:E[+-]?\d)?)")
    def set(self, name: str, value: str) -> None:
        self.set_to[name] = float(value)

    @command("SI", reading=True)
    def measure(self) -> Reply:
        """A flagged line still carries numbers."""
        frequency = self.set_to["FR"]
        self.rig.advance(max(1 / frequency, self.set_to["IS"]))
        z, flagged = self.rig.impedance(frequency), self.failing == "overload" or not self.is_on
        return f"{frequency:+.7E},{z.real:+.4E},{z.imag:+.4E},{flagged:d},00"
