"""The four simulated benches, with all their instruments listening."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from instruments.drivers.connection import Connection
from instruments.simulators.bench import heaters, meters, recorders, rigs
from instruments.simulators.bench.device import Device
from instruments.simulators.bench.server import Server
from instruments.simulators.hot_ball import Ball
from instruments.simulators.laser_flash import FlashRig
from instruments.simulators.thermistor import ThermistorArray
from instruments.simulators.thermoelectric import Peltier
from methods.refusal import Refusal

SPEED = 100.0


@dataclass(frozen=True)
class Sensors:
    """The truth about each bench's sensor."""

    ball: Ball = field(
        default_factory=lambda: Ball(thermometer_offset=0.12, thermometer_gain=1.004, power_gain=0.991)
    )
    array: ThermistorArray = field(default_factory=lambda: ThermistorArray.unequal(np.random.default_rng(60)))
    flash: FlashRig = field(default_factory=FlashRig)
    module: Peltier = field(default_factory=Peltier)


def devices(sensors: Sensors, seed: int | None) -> dict[str, Device]:
    random = np.random.default_rng(seed).spawn(4)
    ball, array = rigs.BallRig(sensors.ball, random[0]), rigs.ArrayRig(sensors.array, random[1])
    flash, module = rigs.FlashBench(sensors.flash, random[2]), rigs.ModuleRig(sensors.module, random[3])
    return {
        "thermometer": meters.Readout("ball readout", ball, "SIM101", ball.ball_reading),
        "reference": meters.Readout("reference thermometer", ball, "SIM102", ball.reference_reading),
        "source": heaters.SourceMeter("heater source", ball, "2400", "SIM103"),
        "voltmeter": meters.Multimeter("voltmeter", ball, "34465A", "SIM104"),
        "ammeter": meters.Multimeter("ammeter", ball, "34461A", "SIM105"),
        "bath": heaters.Circulator("bath", ball, "CF31"),
        "supply": heaters.SourceMeter("bridge supply", array, "2400", "SIM201"),
        "scanner": meters.Scanner("scanner", array, "DAQ970A", "SIM202"),
        "slow-scanner": meters.Scanner("slow scanner", array, "34970A"),
        "digitiser": recorders.Oscilloscope("oscilloscope", flash, "DSO-X 3034A", "SIM301"),
        "analyser": recorders.ImpedanceAnalyser("impedance analyser", module, "1260"),
    }


@contextmanager
def simulating(
    sensors: Sensors | None = None, first_port: int = 0, speed: float = SPEED, seed: int | None = None
) -> Iterator[dict[str, Server]]:
    """Port 0 takes any free ones."""
    servers: dict[str, Server] = {}
    try:
        for index, (key, device) in enumerate(devices(sensors or Sensors(), seed).items()):
            port = first_port and first_port + index
            try:
                servers[key] = Server(device, port, speed)
            except (OSError, OverflowError) as error:
                raise Refusal(f"cannot listen on port {port} ({error}). Choose others with --port.") from None
        yield servers
    finally:
        with ThreadPoolExecutor(len(servers) or 1) as pool:
            pool.map(Server.shutdown, servers.values())
        for server in servers.values():
            server.server_close()


def connection(server: Server) -> Connection:
    device = server.device
    return Connection(f"Simulated {device.name}", device.driver, server.address, device.serial)


def registered(server: Server) -> dict[str, Any]:
    """As an asset of the register."""
    device, known = server.device, connection(server)
    kinds = {"fluke-1502a": "thermometer", "keithley-2400": "heater", "julabo": "bath"}
    stated = {key: getattr(known, key) for key in ("name", "serial", "driver", "address")}
    more = {"model": device.model, "location": device.rig.place, "simulated": True}
    return stated | {"kind": kinds.get(device.driver, "meter")} | more
