"""Cases whose files are held in memory, for simulations and for the published examples."""

from collections.abc import Mapping
from typing import Any

from methods.calibration import Calibration
from metrology.cases.folder import result_of
from metrology.cases.loader import Surroundings, load


def evaluate_stated(
    stated: dict[str, Any], paths: Mapping[str, Any] | None = None, name: str = "case"
) -> dict[str, Any]:
    """`paths` holds the bytes of each data file, and the result of each case under [uses]."""
    known = paths or {}
    around = Surroundings(
        scope=name,
        link=name,
        open_file=lambda path: (path, known[path]),
        calibration=lambda path: Calibration.from_result(known[path], path),
    )
    return result_of(load(stated, around))
