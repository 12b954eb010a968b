"""One damaged input, and what the product is asked to do with it."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).parents[2] / "examples"


@dataclass(frozen=True)
class Specimen:
    about: str
    files: Mapping[str, bytes]
    attempt: Callable[[], Any]

    def result(self) -> bytes:
        """Fails on what JSON cannot hold, such as a number that is not finite."""
        return json.dumps(self.attempt(), allow_nan=False, ensure_ascii=False).encode()


def write(files: Mapping[str, bytes], folder: Path) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
