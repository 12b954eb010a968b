"""Reading a long simulated trace, for the benchmark."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from instruments.readers.table import read
from methods.laser_flash.declaration import TRACE


def written(folder: Path, rows: int) -> Path:
    """In pieces, since a new process inherits the peak memory of this one."""
    path, random = folder / f"{rows}.csv", np.random.default_rng(1)
    with path.open("w", encoding="utf-8") as file:
        file.write("# Simulated readings\nTime (s),Voltage (V)\n")
        for first in range(0, rows, 10_000):
            time = np.arange(first, first + 10_000) * 1e-6
            np.savetxt(file, np.column_stack([time, random.normal(0.5, 0.01, len(time))]), "%.6e", ",")
    return path


def ours(path: Path) -> Callable[[], float]:
    return lambda: float(read(path.name, path.read_bytes(), TRACE).columns["signal"].mean())


def loadtxt(path: Path) -> Callable[[], float]:
    return lambda: float(np.loadtxt(path, delimiter=",", skiprows=2)[:, 1].copy().mean())
