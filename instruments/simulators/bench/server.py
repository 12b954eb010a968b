"""One simulated instrument on a loopback port, and the faults of its link."""

import re
import socket
import socketserver
import struct
import threading
import time
from contextlib import suppress
from dataclasses import dataclass

from instruments.simulators.bench.device import Device

HOST, MAX_COMMAND = "127.0.0.1", 10_000
FAULTS = {
    "late": "a reply comes after the time-out",
    "stale": "a reply comes only on the next connection, as behind a gateway",
    "split": "the second half of a reply comes after the time-out",
    "trickle": "bytes come slowly, and never end",
    "garbled": "a reply has a byte that is no ASCII",
    "silent": "a query gets no reply",
    "cut": "half a reply, and the link is closed",
    "reset": "half a reply, and the link is reset",
    "unplugged": "the link is lost, and stays so for a while",
    "overload": "the input is overloaded",
    "compliance": "a source reaches its limit",
    "manual": "a bath is in manual mode",
}
_OF_THE_INSTRUMENT = ("overload", "compliance", "manual")


@dataclass
class Sabotage:
    """Strikes once, after so many sound readings."""

    fault: str
    after: int = 0
    seconds: float = 8.0


class Server(socketserver.ThreadingTCPServer):
    daemon_threads, block_on_close, allow_reuse_address = True, False, True

    def __init__(self, device: Device, port: int, speed: float) -> None:
        super().__init__((HOST, port), _Handler)
        self.device, self.speed = device, speed
        self.sabotage: Sabotage | None = None
        self.stale, self.unplugged_until = b"", 0.0
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    @property
    def address(self) -> str:
        return f"TCPIP0::{HOST}::{self.server_address[1]}::SOCKET"

    def strikes(self, line: str) -> Sabotage | None:
        if (sabotage := self.sabotage) is None or not self.device.is_reading(line):
            return None
        sabotage.after -= 1
        if sabotage.after >= 0:
            return None
        self.sabotage = None
        if sabotage.fault in _OF_THE_INSTRUMENT:
            self.device.failing = sabotage.fault
        return sabotage


class _Handler(socketserver.BaseRequestHandler):
    server: Server
    request: socket.socket

    def handle(self) -> None:
        with suppress(OSError):
            self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            stale, self.server.stale, pending = self.server.stale, b"", b""
            self.request.sendall(stale)
            while len(pending) < MAX_COMMAND and (received := self.request.recv(4096)):
                if time.monotonic() < self.server.unplugged_until:
                    self._reset()
                if hasattr(socket, "TCP_QUICKACK"):  # or each setting before a query costs 40 ms
                    self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
                *lines, pending = re.split(rb"[\r\n]", pending + received)
                for line in filter(None, lines):
                    self._answer(line.decode("latin-1"))

    def _answer(self, line: str) -> None:
        device = self.server.device
        with device.rig.lock:
            before, sabotage = device.rig.time, self.server.strikes(line)
            try:
                reply = device.respond(line)
            except (ValueError, TypeError, ArithmeticError):
                reply = None
                device.unknown()
            took = device.rig.time - before
        if took:
            time.sleep(took / self.server.speed)
        if reply is not None:
            self._send(
                (reply.encode() if isinstance(reply, str) else reply) + device.ending.encode(), sabotage
            )

    def _send(self, data: bytes, sabotage: Sabotage | None) -> None:
        send, half = self.request.sendall, len(data) // 2
        if sabotage is None or sabotage.fault in _OF_THE_INSTRUMENT:
            send(data)
        elif sabotage.fault in ("late", "split"):
            early = half * (sabotage.fault == "split")
            send(data[:early])
            time.sleep(sabotage.seconds)
            send(data[early:])
        elif sabotage.fault == "stale":
            self.server.stale = data
        elif sabotage.fault == "garbled":
            send(data[:1] + b"\xb0" + data[1:])
        elif sabotage.fault == "trickle":
            while True:
                send(b"1")
                time.sleep(sabotage.seconds / 80)
        elif sabotage.fault != "silent":
            send(data[:half])
            if sabotage.fault == "cut":
                raise ConnectionAbortedError
            self.server.unplugged_until = time.monotonic() + sabotage.seconds * (
                sabotage.fault == "unplugged"
            )
            self._reset()

    def _reset(self) -> None:
        self.request.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.request.close()
        raise ConnectionResetError
