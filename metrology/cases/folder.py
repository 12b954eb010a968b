"""Case files on disk, with their data files and the cases that they use."""

import os
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from instruments.readers import grid
from instruments.readers.text import decode
from methods import evaluation
from methods.calibration import Calibration
from methods.case import Case, Entry
from methods.catalogue import METHODS
from methods.refusal import Refusal, at
from metrology.cases import keys
from metrology.cases.loader import Surroundings, load
from metrology.version import VERSION

MAX_BYTES, MAX_CHAIN = 2_000_000, 50


def evaluate(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The result of a case file, as `metrology evaluate --json` prints it. Raises `Refusal` for bad input."""
    return result_of_file(path, lambda done, step: None)


def result_of_file(path: str | os.PathLike[str], progress: evaluation.Progress) -> dict[str, Any]:
    """Only Monte Carlo takes long enough for its progress to be told."""
    with at(os.fspath(path)):
        file = Path(path)
        case = _Chain(file.absolute().parent).case(file, ())
        return result_of(case, progress) if case.options.get("monte_carlo") else result_of(case)


def result_of(case: Case, progress: evaluation.Progress = lambda done, step: None) -> dict[str, Any]:
    return {"software": f"metrology {VERSION}"} | evaluation.evaluate(case, progress)


class _Chain:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.calibrations: dict[Path, Calibration] = {}
        self.scopes: dict[str, Path] = {}

    def case(self, file: Path, users: tuple[Path, ...]) -> Case:
        stated = _toml(file_bytes(file, MAX_BYTES))
        real = file.resolve()
        if real in users or len(users) >= MAX_CHAIN:
            raise Refusal(f"the cases use each other in a circle, or more than {MAX_CHAIN} deep.")

        def beside(path: str) -> Path:
            return file.parent / path.replace("\\", "/")

        def open_file(path: str) -> tuple[str, bytes]:
            with at(path):
                return path, file_bytes(beside(path), grid.MAX_BYTES)

        def calibration(path: str) -> Calibration:
            with at(path):
                return self.calibration(beside(path), (*users, real))

        path = self._name(real)
        with at("id and name"):
            scope, name = (keys.text(stated.pop(key, path), longest=1000) for key in ("id", "name"))
        if self.scopes.setdefault(scope, real) != real:
            raise Refusal(f"id: {self._name(self.scopes[scope])} has the same one.")
        return load(stated, Surroundings(scope, name, open_file, calibration))

    def calibration(self, file: Path, users: tuple[Path, ...]) -> Calibration:
        """Through its stored form, so that a chain of files gives what a chain of runs gives."""
        real = file.resolve()
        if real not in self.calibrations:
            case = self.case(file, users)
            method = METHODS[case.method]
            samples = () if method.reference or method.calibration else case.samples
            options = Entry("", {**case.options.values, "monte_carlo": None})
            result = result_of(replace(case, samples=samples, options=options))
            self.calibrations[real] = Calibration.from_result(result, case.link)
        return self.calibrations[real]

    def _name(self, real: Path) -> str:
        try:
            return Path(os.path.relpath(real, self.root)).as_posix()
        except ValueError:  # another drive
            return real.as_posix()


def file_bytes(file: Path, most: int) -> bytes:
    try:
        if not file.is_file():
            raise Refusal("there is no such file.")
        if file.stat().st_size > most:
            raise Refusal(f"it is larger than {most // 10**6} MB.")
        return file.read_bytes()
    except OSError as error:
        raise Refusal(f"it cannot be read ({error.strerror}).") from None


def _toml(data: bytes) -> dict[str, Any]:
    try:
        return tomllib.loads(decode(data, legacy=None))
    except ValueError as error:
        raise Refusal(
            f"this is not valid TOML: {error}. Numbers need a decimal point, and text needs quotes."
        ) from None
    except RecursionError:
        raise Refusal("it is nested too deeply.") from None
