"""`metrology simulate`: the simulated instruments, for a laboratory to try acquisition with."""

import csv
import threading
from argparse import Namespace

from instruments.simulators.bench.laboratory import registered, simulating
from instruments.simulators.bench.server import FAULTS, Sabotage
from instruments.simulators.thermistor import ThermistorArray
from methods.refusal import Refusal

SOUND_READINGS = 20


def simulate(arguments: Namespace) -> int:
    if not arguments.speed >= 1:
        raise Refusal("--speed must be 1 or more.")
    with simulating(first_port=arguments.port, speed=arguments.speed) as servers:
        for typed in arguments.fault:
            key, _, fault = typed.partition("=")
            if key not in servers or fault not in FAULTS:
                raise Refusal(
                    f"--fault takes one of {', '.join(servers)}, then =, then one of {', '.join(FAULTS)}."
                )
            servers[key].sabotage = Sabotage(fault, 1 if key in ("digitiser", "bath") else SOUND_READINGS)
        rows = {key: registered(server) for key, server in servers.items()}
        for key, row in rows.items():
            print(f"{key:<14}{row['driver']:<21}{row['serial']:<8}{row['address']}")
        if arguments.assets:
            try:
                with arguments.assets.open("w", encoding="utf-8", newline="") as file:
                    writer = csv.DictWriter(file, next(iter(rows.values())))
                    writer.writeheader()
                    writer.writerows(rows.values())
            except OSError as error:
                raise Refusal(f"{arguments.assets} cannot be written ({error.strerror}).") from None
        print(
            f"The ball's heater has 100 Ω, and the array {ThermistorArray.counts_per_volt():.2f} "
            "counts per volt."
        )
        print(f"These are simulators, {arguments.speed:g} times faster than life  (Ctrl+C stops them)")
        while not threading.Event().wait(1):
            pass
    return 0
