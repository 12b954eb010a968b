import re

import numpy as np

from instruments.drivers.roles import Capture, Digitiser
from instruments.readers.numbers import plain
from methods.arrays import Array

_RUNNING, _WORD, _PEAK_DETECT = 8, 1, 1
_LOWEST_CODE, _HIGHEST_CODE = 0x0100, 0xFF00


class InfiniiVision(Digitiser):
    title = "Keysight InfiniiVision oscilloscope"
    answers_as = r"(?:KEYSIGHT|AGILENT) TECHNOLOGIES,(?P<model>(?:[DM]SO|EDU)[^,]*),(?P<serial>[^,]*),"
    switching_off = (":STOP",)

    def prepare_capture(self, capture: Capture) -> None:
        """The screen has 8 by 10 divisions, and the trigger stands at the first."""
        channel, trigger = f":CHAN{capture.channel}", f"CHAN{capture.trigger_channel}"
        self.set(
            *("*CLS", ":STOP", f"{channel}:DISP 1", f"{channel}:COUP DC", ":ACQ:TYPE HRES"),
            f"{channel}:SCAL {(capture.highest - capture.lowest) / 8:.6E}",
            f"{channel}:OFFS {(capture.highest + capture.lowest) / 2:.6E}",
            *(
                ":TIM:REF CENT",
                f":TIM:SCAL {capture.seconds / 10:.6E}",
                f":TIM:POS {0.4 * capture.seconds:.6E}",
            ),
            *(":TRIG:MODE EDGE", f":TRIG:EDGE:SOUR {trigger}", f":TRIG:EDGE:LEV {capture.trigger_level:.6E}"),
            *(":TRIG:EDGE:SLOP POS", ":TRIG:SWE NORM", f":WAV:SOUR {channel[1:]}", ":WAV:FORM WORD"),
            *(":WAV:UNS 1", ":WAV:BYT MSBF", ":WAV:POIN:MODE RAW", f":WAV:POIN {capture.points}"),
        )

    def arm(self) -> None:
        self._register(":AER?")  # reading clears what an earlier shot left
        self.send(":SING")

    def is_armed(self) -> bool:
        return self._register(":AER?") == 1

    def has_captured(self) -> bool:
        return not self._register(":OPER:COND?") & _RUNNING

    def trace(self) -> tuple[Array, Array]:
        reply = self.ask(":WAV:PRE?")
        parts = [plain(part) for part in reply.split(",")]
        if len(parts) != 10 or not all(parts):
            self.misunderstood(reply, "preamble")
        form, kind, points, _, x_step, x_origin, x_zero, y_step, y_origin, y_zero = (
            float(part or 0) for part in parts
        )
        data = self.link.block(":WAV:DATA?")
        if form != _WORD or kind == _PEAK_DETECT or len(data) != 2 * points or not data:
            self.fail("sent a trace that does not agree with its preamble.")
        codes = np.frombuffer(data, ">u2").astype(np.float64)
        if clipped := np.count_nonzero((codes <= _LOWEST_CODE) | (codes >= _HIGHEST_CODE)):
            self.fail(f"reports an overload: {clipped} points are clipped or missing. Widen the range.")
        return (np.arange(len(codes)) - x_zero) * x_step + x_origin, (codes - y_zero) * y_step + y_origin

    def _register(self, query: str) -> int:
        if not re.fullmatch(r"\+?\d{1,5}", reply := self.ask(query)):
            self.misunderstood(reply, "status")
        return int(reply)
